package io.thermocline.sql.spill;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A stream of entries. */
@FunctionalInterface
public interface Entries {
    Entries NONE = () -> null;

    /** The next entry, good until the next call; null at the end, and from then on. */
    @Nullable
    Entry next();

    default void forEach(Consumer<Entry> action) {
        for (Entry entry = next(); entry != null; entry = next()) {
            action.accept(entry);
        }
    }
}
