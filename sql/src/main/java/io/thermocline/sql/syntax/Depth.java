package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import org.antlr.v4.runtime.Token;

/**
 * Keeps one statement within {@link Parser#MAX_NESTING}, which bounds the parser's own stack, and within
 * {@link Parser#MAX_QUERY_NESTING} and {@link Parser#MAX_TREE_DEPTH}, which bound that of whatever walks the tree.
 *
 * <p>Trees do not record their height, so it is passed up through here. Whoever builds a chain of operators or joins
 * first {@link #take}s what belongs to the chain around it, then takes the height of each operand as it is finished,
 * and at the end {@link #report}s the greater of the outer height and its own.
 */
final class Depth {
    /** A level takes up to 2 KiB of stack, and any thread can spare this many. */
    private static final int SHALLOW_NESTING = 40;

    /** Abandons a parse that is too deep for a stack of unknown size. */
    static final class NeedsLargeStack extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private boolean largeStack;
    private int nesting;
    private int queries;
    private int tallest;

    void assumeLargeStack() {
        largeStack = true;
    }

    void enter(Token at) {
        if (++nesting > SHALLOW_NESTING && !largeStack) {
            throw new NeedsLargeStack();
        } else if (nesting > Parser.MAX_NESTING) {
            throw tooComplex(
                    "statement is nested more than " + Parser.MAX_NESTING + " levels deep", at.getStartIndex());
        }
    }

    void leave() {
        nesting--;
    }

    void enterQuery(Token at) {
        if (++queries > Parser.MAX_QUERY_NESTING) {
            throw tooComplex(
                    "queries are nested more than " + Parser.MAX_QUERY_NESTING + " levels deep", at.getStartIndex());
        }
    }

    void leaveQuery() {
        queries--;
    }

    /** The height of the tallest tree that was reported since the last call. */
    int take() {
        int height = tallest;
        tallest = 0;
        return height;
    }

    void report(int height) {
        tallest = Math.max(tallest, height);
    }

    /** The height of a node at {@code position} whose tallest child has the given height. */
    static int above(int height, int position) {
        if (height >= Parser.MAX_TREE_DEPTH) {
            throw tooComplex("statement chains more than " + Parser.MAX_TREE_DEPTH + " operators or joins", position);
        }
        return height + 1;
    }

    private static SqlException tooComplex(String message, int position) {
        return new SqlException(SqlState.STATEMENT_TOO_COMPLEX, message).at(position);
    }
}
