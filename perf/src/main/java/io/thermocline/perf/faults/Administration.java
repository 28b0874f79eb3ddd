package io.thermocline.perf.faults;

import static java.util.Objects.requireNonNull;

import io.thermocline.perf.faults.Model.Part;
import io.thermocline.perf.faults.Model.Table;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Makes up DDL, reshapings and statements on tablespaces that suit a state. */
record Administration(Model model, Random random) {
    /** The partitioned table, which is the first by name and is never dropped. */
    static final String HYBRID = "a";

    private static final String COLUMNS = " (id int PRIMARY KEY, k int, v bigint, pad text)";
    private static final String EXTRA_TABLESPACE = "extra";

    static final List<String> SET_UP = List.of(
            "CREATE MEMORY TABLESPACE mem",
            "CREATE VOLATILE TABLESPACE " + Model.VOLATILE,
            "CREATE DISK TABLESPACE dsk LOCATION '/mnt/dsk' COMPRESSION LZ4",
            "CREATE TABLE " + HYBRID + COLUMNS
                    + " PARTITION BY RANGE (k) (PARTITION p100 VALUES LESS THAN (100) TABLESPACE mem, PARTITION p150 VALUES LESS THAN (150) TABLESPACE vol,"
                    + " PARTITION p400 VALUES LESS THAN (400) TABLESPACE dsk, PARTITION p1000 VALUES LESS THAN (1000))",
            "CREATE TABLE b" + COLUMNS,
            "INSERT INTO " + HYBRID
                    + " SELECT n, n * 37 % 1000, 0, repeat(md5(n::text), 20) FROM generate_series(0, 450) n",
            "INSERT INTO b SELECT n, 0, 0, repeat(md5(n::text), 20) FROM generate_series(0, 450) n",
            "CHECKPOINT");

    /** Statements, and the state after them. Only the last may change that. */
    record Step(Model result, String... statements) {}

    /** Null if what was drawn does not suit. */
    @Nullable
    Step draw() {
        String name = any(model.tables().keySet());
        Table table = model.table(name);
        return switch (random.nextInt(11)) {
            case 0, 1 -> createOrDropTable(any(List.of("b", "c", "d")));
            case 2 -> createOrDropIndex(name, table);
            case 3 -> addOrDropColumn(name, table);
            case 4 -> truncate(name, table);
            case 5, 6 -> move(name, table);
            case 7 -> split(model.table(HYBRID));
            case 8 -> merge(model.table(HYBRID));
            case 9 -> createOrDropTablespace();
            default ->
                random.nextBoolean()
                        ? new Step(model, "ALTER TABLESPACE dsk OFFLINE", "ALTER TABLESPACE dsk ONLINE")
                        : detour();
        };
    }

    private <T> T any(Collection<T> choices) {
        return List.copyOf(choices).get(random.nextInt(choices.size()));
    }

    private Step createOrDropTable(String name) {
        if (model.tables().containsKey(name)) {
            return new Step(model.with(name, null), "DROP TABLE " + name);
        }
        String tablespace = any(model.tablespaces());
        Table table = new Table(
                new TreeMap<>(Map.of((long) Model.KEYS, new Part("", tablespace))),
                new TreeSet<>(),
                4,
                new TreeMap<>());
        return new Step(model.with(name, table), "CREATE TABLE " + name + COLUMNS + " TABLESPACE " + tablespace);
    }

    private Step createOrDropIndex(String name, Table table) {
        String scope = name.equals(HYBRID) && random.nextBoolean() ? "global" : "local";
        String index = name + "_" + scope;
        boolean exists = table.indexes().contains(index);
        return new Step(
                model.with(
                        name, new Table(table.parts(), toggled(table.indexes(), index), table.columns(), table.rows())),
                exists ? "DROP INDEX " + index : "CREATE INDEX " + index + " ON " + name + " (v, k) " + scope);
    }

    private static SortedSet<String> toggled(SortedSet<String> names, String name) {
        SortedSet<String> changed = new TreeSet<>(names);
        if (!changed.remove(name)) {
            changed.add(name);
        }
        return changed;
    }

    private Step addOrDropColumn(String name, Table table) {
        boolean adds = table.columns() == 4;
        // A volatile default rewrites the table.
        String action = adds ? " ADD more float8 DEFAULT " + (random.nextBoolean() ? "1" : "random()") : " DROP more";
        return new Step(
                model.with(name, new Table(table.parts(), table.indexes(), adds ? 5 : 4, table.rows())),
                "ALTER TABLE " + name + action);
    }

    private Step truncate(String name, Table table) {
        Part part = any(table.parts().values());
        return new Step(
                model.with(name, table.without(part::equals)),
                name.equals(HYBRID) ? "ALTER TABLE a TRUNCATE PARTITION " + part.name() : "TRUNCATE " + name);
    }

    private Step move(String name, Table table) {
        Map.Entry<Long, Part> old = any(table.parts().entrySet());
        Part moved = new Part(old.getValue().name(), any(model.tablespaces()));
        return new Step(
                model.with(name, table.changingParts(parts -> parts.put(old.getKey(), moved))),
                "ALTER TABLE " + name + (name.equals(HYBRID) ? " MOVE PARTITION " + moved.name() : " SET")
                        + " TABLESPACE " + moved.tablespace());
    }

    private @Nullable Step split(Table table) {
        long bound = random.nextInt(1, Model.KEYS);
        if (table.parts().containsKey(bound)) {
            return null;
        }
        Part low = new Part("p" + bound, any(model.tablespaces()));
        String high =
                requireNonNull(table.parts().higherEntry(bound)).getValue().name();
        return new Step(
                model.with(HYBRID, table.changingParts(parts -> parts.put(bound, low))),
                "ALTER TABLE a SPLIT PARTITION %s AT (%d) INTO (PARTITION %s TABLESPACE %s, PARTITION %s)"
                        .formatted(high, bound, low.name(), low.tablespace(), high));
    }

    private @Nullable Step merge(Table table) {
        Map.Entry<Long, Part> low = any(table.parts().entrySet());
        Map.Entry<Long, Part> high = table.parts().higherEntry(low.getKey());
        return high == null
                ? null
                : new Step(
                        model.with(HYBRID, table.changingParts(parts -> parts.remove(low.getKey()))),
                        "ALTER TABLE a MERGE PARTITIONS %s, %2$s INTO PARTITION %2$s"
                                .formatted(
                                        low.getValue().name(), high.getValue().name()));
    }

    private @Nullable Step createOrDropTablespace() {
        Model toggled = new Model(toggled(model.tablespaces(), EXTRA_TABLESPACE), model.tables());
        if (!model.tablespaces().contains(EXTRA_TABLESPACE)) {
            return new Step(toggled, "CREATE TIERED TABLESPACE " + EXTRA_TABLESPACE);
        }
        for (Map.Entry<String, Table> table : model.tables().entrySet()) {
            if (table.getValue().parts().values().stream()
                    .anyMatch(part -> part.tablespace().equals(EXTRA_TABLESPACE))) {
                if (table.getKey().equals(HYBRID)) {
                    return null;
                }
                toggled = toggled.with(table.getKey(), null);
            }
        }
        return new Step(toggled, "DROP TABLESPACE " + EXTRA_TABLESPACE + " INCLUDING CONTENTS");
    }

    /** Gives a tablespace another location for a while, so that its pages are drained from that. */
    private Step detour() {
        String location = " LOCATION '/mnt/" + random.nextLong() + "'";
        return new Step(
                model, "ALTER TABLESPACE dsk ADD" + location, "CHECKPOINT", "ALTER TABLESPACE dsk DROP" + location);
    }
}
