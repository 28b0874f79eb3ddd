package io.thermocline.sql.table;

import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.Interval;
import io.thermocline.transaction.IsolationLevel;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Creates the partitions of a table that has an {@code INTERVAL}, as rows call for them. */
final class Intervals {
    /** Ranges count from here, so that weeks begin on Mondays. Months count from this year's beginning. */
    private static final LocalDateTime ORIGIN = LocalDateTime.of(2000, 1, 3, 0, 0);

    /** No row of the catalog has a key that begins so. */
    private static final byte STAND_IN = 0x7F;

    private static final int MAX_NAMED_YEAR = 9999;

    private Intervals() {}

    /** Sees to it that a partition takes the row, if the table has an interval and the key is a finite value. */
    static boolean cover(StoredTable table, Row row, Context context, SchemaSession schema) {
        Layout layout = table.definition().layout();
        Partitioning partitioning = layout.partitioning();
        Object span = partitioning == null ? null : partitioning.interval();
        Object value = span == null ? null : row.get(table.partitionKey().columns[0]);
        Bounds.Range range = span == null || value == null ? null : rangeOf(value, span);
        if (range == null) {
            return false;
        }
        Tables tables = table.tables;
        tables.tablespace(layout.space()).enter(context.transaction(), true);
        byte[] key = table.partitions.keyOf(row, new ByteWriter());
        long id = schema.newId();
        // Committed at once, so that others can use it whatever becomes of this transaction.
        schema.amend(context.transaction(), table.definition().id(), (transaction, latest) -> {
            PartitionMap map = tables.open(latest).partitions;
            if (map.route(key) != null) {
                return latest;
            }
            Bounds.Range free = clipped(range, key, map);
            PartitionDef bare = PartitionDef.unbuilt(
                    id,
                    nameOf(free.from(), latest.layout()),
                    free,
                    latest.layout().space());
            TableDef grown = tables.withStores(
                    context.transaction(),
                    transaction,
                    latest.withLayout(latest.layout().withPartition(bare)));
            return tables.open(grown).definition();
        });
        return true;
    }

    private static Bounds.@Nullable Range rangeOf(Object value, Object span) {
        if (value instanceof Long number) {
            long step = (Long) span;
            long below = Math.floorMod(number, step);
            return new Bounds.Range(
                    number < Long.MIN_VALUE + below ? Bounds.Edge.MIN : edge(number - below),
                    number > Long.MAX_VALUE - (step - below) ? Bounds.Edge.MAX : edge(number + (step - below)));
        }
        LocalDateTime time = timeOf(value);
        if (time == null) {
            return null;
        }
        Interval step = (Interval) span;
        if (step.months() != 0) {
            LocalDateTime first = ORIGIN.withDayOfYear(1);
            long months = ChronoUnit.MONTHS.between(YearMonth.from(first), YearMonth.from(time));
            LocalDateTime from = first.plusMonths(months - Math.floorMod(months, step.months()));
            return new Bounds.Range(edge(like(value, from)), edge(like(value, from.plusMonths(step.months()))));
        }
        Duration length = Duration.ofDays(step.days()).plus(step.micros(), ChronoUnit.MICROS);
        LocalDateTime from =
                ORIGIN.plus(length.multipliedBy(Duration.between(ORIGIN, time).dividedBy(length)));
        from = from.isAfter(time) ? from.minus(length) : from;
        return new Bounds.Range(edge(like(value, from)), edge(like(value, from.plus(length))));
    }

    /** In UTC; null for an infinity, or a time so far off that it is surely a mistake. */
    private static @Nullable LocalDateTime timeOf(Object value) {
        LocalDateTime time = switch (value) {
            case LocalDate date -> date.atStartOfDay();
            case Instant instant ->
                instant.equals(Instant.MIN) || instant.equals(Instant.MAX)
                        ? LocalDateTime.MAX
                        : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
            default -> (LocalDateTime) value;
        };
        return time.getYear() < 1 || time.getYear() > MAX_NAMED_YEAR ? null : time;
    }

    private static Object like(Object value, LocalDateTime time) {
        return value instanceof LocalDate
                ? time.toLocalDate()
                : value instanceof Instant ? time.toInstant(ZoneOffset.UTC) : time;
    }

    private static Bounds.Edge edge(Object value) {
        return new Bounds.Edge(List.of(value), false);
    }

    /** The part of the range around the key that no partition has yet. */
    private static Bounds.Range clipped(Bounds.Range range, byte[] key, PartitionMap map) {
        Bounds.Edge from = range.from();
        Bounds.Edge to = range.to();
        byte[] low = map.bytesOf(from);
        byte[] high = map.bytesOf(to);
        for (int i = 0; i < map.spans.size(); i++) {
            PartitionMap.Span span = map.spans.get(i);
            Bounds.Range other = (Bounds.Range) map.all.get(i).definition.bounds();
            if (Arrays.compareUnsigned(span.from(), key) > 0) {
                to = Arrays.compareUnsigned(span.from(), high) < 0 ? other.from() : to;
                break;
            }
            from = Arrays.compareUnsigned(span.to(), low) > 0 ? other.to() : from;
        }
        return new Bounds.Range(from, to);
    }

    /** Such as {@code p20260131}, {@code p20260131_120000}, {@code p1000} or {@code p_1000} for a negative bound. */
    private static String nameOf(Bounds.Edge from, Layout layout) {
        Object value = from.values().isEmpty() ? Long.MIN_VALUE : from.values().getFirst();
        LocalDateTime time = value instanceof Long ? null : timeOf(value);
        String stem = "p"
                + (time == null
                        ? value.toString().replace('-', '_')
                        : time.format(DateTimeFormatter.ofPattern(
                                time.toLocalTime().equals(LocalTime.MIDNIGHT) ? "uuuuMMdd" : "uuuuMMdd_HHmmss",
                                Locale.ROOT)));
        Set<String> taken = layout.withTargets().map(PartitionDef::name).collect(Collectors.toSet());
        String name = stem;
        for (int copy = 2; taken.contains(name); copy++) {
            name = stem + "_" + copy;
        }
        return name;
    }

    /**
     * Serializable isolation knows reads and writes by their trees, and a partition that does not exist yet has none. So
     * a scan also reads the gaps between the ranges, and a new row writes its key, in a tree that stands in for them.
     */
    static void noteScan(StoredTable table, Context context) {
        if (needsStandIn(table, context)) {
            for (PartitionMap.Span gap : table.partitions.gaps()) {
                context.view()
                        .scan(table.tables.catalogStore(), standIn(table, gap.from()), standIn(table, gap.to()), false)
                        .next();
            }
        }
    }

    static void noteRow(StoredTable table, byte[] key, Context context) {
        if (needsStandIn(table, context)) {
            context.transaction().noteWrite(table.tables.catalogStore(), standIn(table, key));
        }
    }

    private static boolean needsStandIn(StoredTable table, Context context) {
        Partitioning partitioning = table.definition().layout().partitioning();
        return partitioning != null
                && partitioning.interval() != null
                && context.isolation() == IsolationLevel.SERIALIZABLE;
    }

    private static byte[] standIn(StoredTable table, byte[] key) {
        return ByteBuffer.allocate(1 + Long.BYTES + key.length)
                .put(STAND_IN)
                .putLong(table.definition().id())
                .put(key)
                .array();
    }
}
