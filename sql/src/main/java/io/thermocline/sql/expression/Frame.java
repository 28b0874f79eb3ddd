package io.thermocline.sql.expression;

import io.thermocline.sql.type.Environment;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The values that one run of a statement works on. Used by one thread at a time. */
public abstract class Frame {
    public final @Nullable Object[] slots;
    public final Environment environment;

    @Nullable
    Object[] parameters = {};

    /** The value of the innermost {@link Let}. */
    @Nullable
    Object subject;

    private @Nullable IdentityHashMap<Expr, Object> memos;

    protected Frame(int slotCount, Environment environment) {
        this.slots = new Object[slotCount];
        this.environment = environment;
    }

    /** A frame for expressions without subqueries or parameters. */
    public static Frame plain(int slotCount, Environment environment) {
        return new Frame(slotCount, environment) {
            @Override
            protected Object evaluate(Subquery subquery) {
                throw new IllegalStateException("a subquery was not planned");
            }
        };
    }

    protected abstract @Nullable Object evaluate(Subquery subquery);

    /** Starts a run. */
    protected final void bind(@Nullable Object[] values) {
        parameters = values;
        memos = null;
    }

    /** What expressions have worked out once for this run. */
    final IdentityHashMap<Expr, Object> memos() {
        if (memos == null) {
            memos = new IdentityHashMap<>();
        }
        return memos;
    }
}
