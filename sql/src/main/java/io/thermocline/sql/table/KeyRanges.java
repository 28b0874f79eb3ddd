package io.thermocline.sql.table;

import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.type.ByteWriter;
import org.jspecify.annotations.Nullable;

/** Turns a {@link KeyRange} into bytes: one range for each combination of its points' values, in the order of the scan. */
final class KeyRanges {
    private final StoredIndex index;
    private final KeyRange range;
    private final boolean backward;
    private final ByteWriter out = new ByteWriter();

    /** For each point: the one value, or the sorted values of a list and how many of them have been passed. */
    private final @Nullable Object[] values;

    private final Object[] @Nullable [] lists;
    private final int[] passed;

    private @Nullable Object low;
    private @Nullable Object high;
    private boolean started;
    private byte[] key = {};

    KeyRanges(StoredIndex index, KeyRange range, boolean backward) {
        this.index = index;
        this.range = range;
        this.backward = backward;
        this.values = new Object[range.points().size()];
        this.lists = new Object[values.length][];
        this.passed = new int[values.length];
    }

    /** Evaluates the range, and returns whether any row can be in it. */
    boolean open(Frame frame) {
        started = false;
        for (int part = 0; part < values.length; part++) {
            if (range.points().get(part) instanceof KeyRange.Equal equal) {
                values[part] = equal.value().eval(frame);
                if (values[part] == null) {
                    return false;
                }
            } else if (range.points().get(part) instanceof KeyRange.AnyOf any) {
                Object[] members = any.set().members(frame).values();
                if (members.length == 0) {
                    return false;
                }
                lists[part] = members;
                choose(part, members, 0);
            }
        }
        low = range.low() == null ? KeyRange.UNBOUNDED : range.low().value().eval(frame);
        high = range.high() == null ? KeyRange.UNBOUNDED : range.high().value().eval(frame);
        return low != null && high != null;
    }

    /** Moves to the next combination, as an odometer does. */
    boolean next() {
        if (!started) {
            started = true;
            return true;
        }
        for (int part = values.length - 1; part >= 0; part--) {
            Object[] members = lists[part];
            if (members != null) {
                boolean more = passed[part] + 1 < members.length;
                choose(part, members, more ? passed[part] + 1 : 0);
                if (more) {
                    return true;
                }
            }
        }
        return false;
    }

    private void choose(int part, Object[] members, int count) {
        passed[part] = count;
        values[part] = members[index.parts().get(part).descending() == backward ? count : members.length - 1 - count];
    }

    /** The present value of a point. */
    @Nullable
    Object point(int part) {
        return values[part];
    }

    /** The key of the points, in an array that the next call overwrites. */
    byte[] key() {
        writePoints();
        if (key.length != out.length()) {
            key = new byte[out.length()];
        }
        System.arraycopy(out.array(), 0, key, 0, key.length);
        return key;
    }

    byte @Nullable [] from() {
        return bound(true);
    }

    byte @Nullable [] to() {
        return bound(false);
    }

    private byte @Nullable [] bound(boolean first) {
        writePoints();
        if (range.low() == null && range.high() == null) {
            if (values.length == 0) {
                return null;
            }
            if (!first) {
                out.writeByte(StoredIndex.AFTER_ALL);
            }
            return out.toArray();
        }
        boolean isLow = first != index.parts().get(values.length).descending();
        KeyRange.Bound bound = isLow ? range.low() : range.high();
        Object value = isLow ? low : high;
        if (bound == null || KeyRange.UNBOUNDED.equals(value)) {
            out.writeByte(first ? StoredIndex.BEFORE_VALUES : StoredIndex.AFTER_VALUES);
        } else {
            index.writePart(out, values.length, value);
            if (first != bound.inclusive()) {
                out.writeByte(StoredIndex.AFTER_ALL);
            }
        }
        return out.toArray();
    }

    private void writePoints() {
        out.reset();
        for (int part = 0; part < values.length; part++) {
            index.writePart(out, part, values[part]);
        }
    }
}
