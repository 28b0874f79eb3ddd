package io.thermocline.sql.function;

import io.thermocline.sql.type.ArrayLimit;
import io.thermocline.sql.type.Texts;

/** The sizes that no result may pass. Each check comes before the memory is taken. */
public final class Limits {

    private Limits() {}

    /** Checks the length of a text or bytea. */
    static int length(long length) {
        Texts.checkLength(length);
        return (int) length;
    }

    static StringBuilder append(StringBuilder out, String text) {
        return append(out, text, 0, text.length());
    }

    static StringBuilder append(StringBuilder out, String text, int from, int to) {
        length((long) out.length() + to - from);
        return out.append(text, from, to);
    }

    /** Checks the size of an array. */
    public static int elements(long count) {
        ArrayLimit.check(count);
        return (int) count;
    }
}
