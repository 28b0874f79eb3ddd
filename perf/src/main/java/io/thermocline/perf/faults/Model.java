package io.thermocline.perf.faults;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a simulated database holds. No part of one is ever changed. */
record Model(SortedSet<String> tablespaces, SortedMap<String, Table> tables) {
    static final String VOLATILE = "vol";

    /** Partition keys lie below this. */
    static final int KEYS = 1000;

    record Row(long key, long value, String pad) {
        @Override
        public String toString() {
            return "(" + key + ", " + value + ", " + pad.length() + " characters)";
        }
    }

    /** A plain table has one, without a name. */
    record Part(String name, String tablespace) {}

    /** The parts are by their upper bounds, and the rows by their ids. */
    record Table(NavigableMap<Long, Part> parts, SortedSet<String> indexes, int columns, NavigableMap<Long, Row> rows) {
        Part partOf(Row row) {
            return requireNonNull(parts.higherEntry(row.key)).getValue();
        }

        Table changingRows(Consumer<NavigableMap<Long, Row>> change) {
            NavigableMap<Long, Row> changed = new TreeMap<>(rows);
            change.accept(changed);
            return new Table(parts, indexes, columns, changed);
        }

        Table without(Predicate<Part> emptied) {
            return changingRows(all -> all.values().removeIf(row -> emptied.test(partOf(row))));
        }

        Table changingParts(Consumer<NavigableMap<Long, Part>> change) {
            NavigableMap<Long, Part> changed = new TreeMap<>(parts);
            change.accept(changed);
            return new Table(changed, indexes, columns, rows);
        }
    }

    static Model of(Session session) {
        Map<Integer, String> spaces = session.tablespaceNames();
        SortedMap<String, Table> tables = new TreeMap<>();
        for (Relation relation : session.dictionary()
                .relationsIn(requireNonNull(session.dictionary().findSchema("public"))
                        .id())) {
            if (relation instanceof TableDef table) {
                NavigableMap<Long, Part> parts = new TreeMap<>();
                table.layout()
                        .partitions()
                        .forEach(partition -> parts.put(
                                partition.bounds() instanceof Bounds.Range range
                                        ? (Long) range.to().values().getFirst()
                                        : KEYS,
                                new Part(partition.name(), requireNonNull(spaces.get(partition.space())))));
                SortedSet<String> indexes = new TreeSet<>();
                table.indexes().stream()
                        .filter(index ->
                                !index.isConstraint() && index.placement().ready())
                        .forEach(index -> indexes.add(index.name()));
                tables.put(
                        table.name(),
                        new Table(
                                parts,
                                indexes,
                                table.liveColumns().size(),
                                rowsOf(session, "SELECT id, k, v, pad FROM " + table.name())));
            }
        }
        return new Model(new TreeSet<>(spaces.values()), tables);
    }

    static NavigableMap<Long, Row> rowsOf(Session session, String query) {
        return rowsOf(session.execute(query));
    }

    static NavigableMap<Long, Row> rowsOf(Result result) {
        NavigableMap<Long, Row> rows = new TreeMap<>();
        try (result) {
            while (result.next()) {
                Long id = (Long) requireNonNull(result.get(0));
                Row row = new Row((Long) requireNonNull(result.get(1)), (Long) requireNonNull(result.get(2)), (String)
                        requireNonNull(result.get(3)));
                Violation.unless(rows.put(id, row) == null, () -> "row " + id + " is there twice");
            }
        }
        return rows;
    }

    Table table(String name) {
        return requireNonNull(tables.get(name));
    }

    /** Null drops the table. */
    Model with(String name, @Nullable Table table) {
        SortedMap<String, Table> changed = new TreeMap<>(tables);
        changed.compute(name, (_, _) -> table);
        return new Model(tablespaces, changed);
    }

    Model afterRestart() {
        SortedMap<String, Table> kept = new TreeMap<>(tables);
        kept.replaceAll((_, table) -> table.without(part -> part.tablespace.equals(VOLATILE)));
        return new Model(tablespaces, kept);
    }

    /** The first thing in which another model differs from this one. */
    String firstDifference(Model other) {
        if (!tablespaces.equals(other.tablespaces) || !tables.keySet().equals(other.tables.keySet())) {
            return other.tablespaces + " with " + other.tables.keySet() + " in place of " + tablespaces + " with "
                    + tables.keySet();
        }
        for (String name : tables.keySet()) {
            Table expected = table(name);
            Table found = other.table(name);
            if (!expected.without(_ -> true).equals(found.without(_ -> true))) {
                return name + " is " + found.without(_ -> true) + " in place of " + expected.without(_ -> true);
            }
            for (Long id : Stream.concat(expected.rows.keySet().stream(), found.rows.keySet().stream())
                    .toList()) {
                if (!Objects.equals(expected.rows.get(id), found.rows.get(id))) {
                    return "row " + id + " of " + name + " is " + found.rows.get(id) + " in place of "
                            + expected.rows.get(id);
                }
            }
        }
        return "nothing differs";
    }
}
