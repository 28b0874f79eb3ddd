package io.thermocline.sql.reshape;

import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.type.Interval;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** How old partitions are, counted from their upper bounds. */
final class Ages {
    private final LocalDateTime now;

    Ages(Instant now) {
        this.now = LocalDateTime.ofInstant(now, ZoneOffset.UTC);
    }

    /** The default partition, and one without an end, never grow old. */
    boolean hasReached(PartitionDef partition, Interval age) {
        Object end = partition.bounds() instanceof Bounds.Range range ? valueOf(range.to()) : null;
        return switch (end) {
            case null -> false;
            case LocalDate date -> hasPassed(date.atStartOfDay(), age);
            case Instant instant ->
                instant.equals(Instant.MIN)
                        || (!instant.equals(Instant.MAX)
                                && hasPassed(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), age));
            default -> hasPassed((LocalDateTime) end, age);
        };
    }

    /** The first test keeps infinity from overflowing. */
    private boolean hasPassed(LocalDateTime end, Interval age) {
        return !end.isAfter(now)
                && !end.plusMonths(age.months())
                        .plusDays(age.days())
                        .plus(age.micros(), ChronoUnit.MICROS)
                        .isAfter(now);
    }

    private static @Nullable Object valueOf(Bounds.Edge edge) {
        return edge.values().isEmpty() ? null : edge.values().getFirst();
    }
}
