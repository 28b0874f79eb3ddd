package io.thermocline.server.wire;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;

/** Which of some values are binary. The client gives no code for all text, one for all alike, or one for each. */
public final class Formats {
    public static final Formats TEXT = new Formats(new boolean[0]);

    private final boolean[] binary;

    private Formats(boolean[] binary) {
        this.binary = binary;
    }

    public static Formats read(Input in) {
        int count = in.int16();
        if (count == 0) {
            return TEXT;
        }
        boolean[] binary = new boolean[count];
        for (int i = 0; i < count; i++) {
            int code = in.int16();
            if (code > 1) {
                throw new SqlException(SqlState.INVALID_PARAMETER, "unsupported format code: " + code);
            }
            binary[i] = code == 1;
        }
        return new Formats(binary);
    }

    public void requireFor(int count, String what) {
        if (binary.length > 1 && binary.length != count) {
            throw Input.violation("bind message has " + binary.length + " formats for " + count + " " + what);
        }
    }

    public boolean isBinary(int index) {
        return binary.length > 0 && binary[binary.length == 1 ? 0 : index];
    }
}
