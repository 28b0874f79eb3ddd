package io.thermocline.sql.system;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.Literals;
import io.thermocline.sql.type.SqlType;
import java.time.ZoneId;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table's partitioning as people read it, in {@code sys.partitions} and in the shell. */
public final class PartitionText {
    private final TableDef table;
    private final ZoneId zone;
    private final List<ColumnDef> key;

    public PartitionText(TableDef table, ZoneId zone) {
        Partitioning partitioning = table.layout().partitioning();
        this.table = table;
        this.zone = zone;
        this.key = partitioning == null
                ? List.of()
                : partitioning.columns().stream().map(table.columns()::get).toList();
    }

    /** Such as {@code RANGE (placed) INTERVAL '1 day'}. */
    public String key(Partitioning partitioning) {
        return partitioning.method()
                + key.stream().map(column -> Identifiers.quote(column.name())).collect(joining(", ", " (", ")"))
                + (partitioning.interval() == null ? "" : " INTERVAL " + span(partitioning.interval()));
    }

    /** Such as {@code MOVE TO archive AFTER '7 days'}. */
    public String rule(Partitioning.Rule rule, IntFunction<String> tablespaceNames) {
        String action = rule.space() == Partitioning.Rule.DROP
                ? "DROP"
                : "MOVE TO " + Identifiers.quote(tablespaceNames.apply(rule.space()));
        return action + " AFTER " + span(rule.age());
    }

    private String span(Object span) {
        return literal(span instanceof Interval ? SqlType.INTERVAL : SqlType.BIGINT, span);
    }

    /** Ranges in ascending order, lists by name, hashes by remainder; the default last. */
    public List<PartitionDef> inOrder() {
        return table.layout().partitions().stream().sorted(this::compare).toList();
    }

    private int compare(PartitionDef one, PartitionDef other) {
        if (one.bounds() instanceof Bounds.Range first && other.bounds() instanceof Bounds.Range second) {
            return compare(first.from(), second.from());
        }
        if (one.bounds() instanceof Bounds.Share first && other.bounds() instanceof Bounds.Share second) {
            return Integer.compare(first.remainder(), second.remainder());
        }
        int order = Boolean.compare(one.bounds() instanceof Bounds.Default, other.bounds() instanceof Bounds.Default);
        return order != 0 ? order : one.name().compareTo(other.name());
    }

    private int compare(Bounds.Edge one, Bounds.Edge other) {
        int shared = Math.min(one.values().size(), other.values().size());
        for (int i = 0; i < shared; i++) {
            int order = key.get(i)
                    .type()
                    .order()
                    .compare(one.values().get(i), other.values().get(i));
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(rank(one, shared), rank(other, shared));
    }

    private static int rank(Bounds.Edge edge, int column) {
        return column < edge.values().size() ? 0 : edge.max() ? 1 : -1;
    }

    /** As {@code ATTACH PARTITION} takes them, whichever way they were written. */
    public String bounds(PartitionDef partition) {
        return switch (partition.bounds()) {
            case Bounds.Default _ -> "DEFAULT";
            case Bounds.Range range -> "FOR VALUES FROM " + edge(range.from()) + " TO " + edge(range.to());
            case Bounds.Values list ->
                list.values().stream()
                        .map(value -> literal(key.getFirst().type(), value))
                        .collect(joining(", ", "FOR VALUES IN (", ")"));
            case Bounds.Share share ->
                "FOR VALUES WITH (MODULUS " + share.modulus() + ", REMAINDER " + share.remainder() + ")";
        };
    }

    /** Such as {@code (5, MAXVALUE)}. */
    public String edge(Bounds.Edge edge) {
        return IntStream.range(0, key.size())
                .mapToObj(i -> i < edge.values().size()
                        ? literal(key.get(i).type(), edge.values().get(i))
                        : edge.max() ? "MAXVALUE" : "MINVALUE")
                .collect(joining(", ", "(", ")"));
    }

    private String literal(SqlType type, @Nullable Object value) {
        return Literals.of(type, value, zone);
    }
}
