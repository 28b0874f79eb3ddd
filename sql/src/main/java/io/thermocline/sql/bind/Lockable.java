package io.thermocline.sql.bind;

import io.thermocline.sql.table.TableUse;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table rows behind each row of a query or an item of {@code FROM}.
 *
 * @param obstacle why they cannot be locked, to follow the words "FOR UPDATE"
 */
record Lockable(List<TableUse> uses, @Nullable String obstacle) {
    static final Lockable NOTHING = new Lockable(List.of(), null);

    static Lockable notWith(String clause) {
        return new Lockable(List.of(), "is not allowed with " + clause);
    }

    Lockable optional() {
        return uses.isEmpty() ? this : new Lockable(uses, "cannot be applied to the nullable side of an outer join");
    }

    Lockable and(Lockable other) {
        return new Lockable(
                Stream.concat(uses.stream(), other.uses.stream()).toList(),
                obstacle != null ? obstacle : other.obstacle);
    }
}
