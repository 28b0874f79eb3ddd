package io.thermocline.sql.syntax;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Builds the tree of joins that follow each other, which leans to the left. */
final class JoinChain {
    private final Depth depth;
    private final int outerHeight;
    private @Nullable From left;
    private int height;

    JoinChain(Depth depth) {
        this.depth = depth;
        outerHeight = depth.take();
    }

    void first(From item) {
        left = item;
        height = depth.take();
    }

    void join(Token first, From.JoinType type, From right, @Nullable Term on, List<Name> using) {
        int position = first.getStartIndex();
        boolean natural = first.getType() == SqlParser.NATURAL;
        left = new From.Join(type, requireNonNull(left), right, on, using, natural, null, position);
        height = Depth.above(Math.max(height, depth.take()), position);
    }

    From finish() {
        depth.report(Math.max(outerHeight, height));
        return requireNonNull(left);
    }
}
