package io.thermocline.sql.operator;

import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.type.ByteWriter;
import org.jspecify.annotations.Nullable;

/** Tells where a run of equal keys ends. */
final class LastKey {
    private final Entry last = new Entry();
    private @Nullable ByteWriter bytes;

    /** Whether a key was remembered, and this one equals it. */
    boolean matches(Entry key) {
        return bytes != null && last.hasKeyOf(key);
    }

    /** Remembers a key, and returns whether it is the first or differs from the one before. */
    boolean changeTo(Entry key) {
        if (matches(key)) {
            return false;
        }
        if (bytes == null) {
            bytes = new ByteWriter();
        }
        bytes.reset();
        key.writeKey(bytes);
        last.view(bytes, bytes.length());
        return true;
    }

    void clear() {
        bytes = null;
        last.forget();
    }
}
