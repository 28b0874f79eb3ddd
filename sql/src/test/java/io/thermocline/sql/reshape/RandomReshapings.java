package io.thermocline.sql.reshape;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Makes up valid online statements for the table {@code t}, whose key {@code k} is below {@link ModelWriter#KEYS}. */
final class RandomReshapings {
    enum Method {
        RANGE(
                "(PARTITION a VALUES LESS THAN (16) TABLESPACE slow, PARTITION b VALUES LESS THAN (40) TABLESPACE fast, PARTITION c VALUES DEFAULT)"),
        LIST("(PARTITION a VALUES (" + numbers(0, 16) + ") TABLESPACE slow, PARTITION b VALUES (" + numbers(16, 40)
                + ") TABLESPACE fast, PARTITION c VALUES DEFAULT)"),
        HASH("(PARTITION a TABLESPACE slow, PARTITION b TABLESPACE fast, PARTITION c)");

        final String partitions;

        Method(String partitions) {
            this.partitions = partitions;
        }
    }

    private static final List<String> TABLESPACES = List.of("main", "slow", "fast", "scratch");
    private static final List<String> INDEXES = List.of(
            "INDEX extra ON t (n)",
            "INDEX extra ON t (n, v) GLOBAL",
            "UNIQUE INDEX extra ON t (u DESC)",
            "UNIQUE INDEX extra ON t (u, k)");

    private final Method method;
    private final Random random;
    private int names;

    RandomReshapings(Method method, Random random) {
        this.method = method;
        this.random = random;
    }

    private static String numbers(int from, int to) {
        return IntStream.range(from, to).mapToObj(String::valueOf).collect(joining(", "));
    }

    String next(TableDef table) {
        List<PartitionDef> partitions = new ArrayList<>(table.layout().partitions());
        partitions.sort(Comparator.comparingLong(RandomReshapings::lowest));
        int place = random.nextInt(partitions.size());
        PartitionDef chosen = partitions.get(place);
        String statement = switch (random.nextInt(6)) {
            case 0 ->
                table.indexes().stream().anyMatch(index -> index.name().equals("extra"))
                        ? null
                        : "CREATE " + pick(INDEXES);
            case 1 -> "ALTER TABLE t MOVE PARTITION " + chosen.name() + " TABLESPACE " + pick(TABLESPACES);
            case 2, 3 -> method == Method.HASH ? "ALTER TABLE t ADD " + result() : split(chosen, partitions);
            default ->
                place == 0
                        ? null
                        : method == Method.HASH
                                ? "ALTER TABLE t COALESCE PARTITION"
                                : "ALTER TABLE t MERGE PARTITIONS " + chosen.name() + ", "
                                        + partitions.get(place - 1).name() + " INTO " + result();
        };
        return statement == null ? next(table) : statement;
    }

    /** Null if it has too few keys. */
    private String split(PartitionDef partition, List<PartitionDef> all) {
        List<Long> keys = LongStream.range(0, ModelWriter.KEYS)
                .boxed()
                .filter(key -> partition.bounds() instanceof Bounds.Default
                        ? all.stream().noneMatch(other -> has(other, key))
                        : has(partition, key))
                .toList();
        if (keys.size() < 2) {
            return null;
        }
        int cut = random.nextInt(1, keys.size());
        String how = method == Method.RANGE
                ? "AT (" + keys.get(cut) + ")"
                : keys.stream().limit(cut).map(String::valueOf).collect(joining(", ", "VALUES (", ")"));
        String second = random.nextBoolean() ? "PARTITION " + partition.name() : result();
        return "ALTER TABLE t SPLIT PARTITION " + partition.name() + " " + how + " INTO (" + result() + ", " + second
                + ")";
    }

    private static boolean has(PartitionDef partition, long key) {
        return switch (partition.bounds()) {
            case Bounds.Range range ->
                lowest(partition) <= key && key < (Long) range.to().values().getFirst();
            case Bounds.Values list -> list.values().contains(key);
            default -> false;
        };
    }

    private static long lowest(PartitionDef partition) {
        return partition.bounds() instanceof Bounds.Range range
                ? range.from().values().isEmpty()
                        ? Long.MIN_VALUE
                        : (Long) range.from().values().getFirst()
                : Long.MAX_VALUE;
    }

    private String result() {
        return "PARTITION n" + ++names + " TABLESPACE " + pick(TABLESPACES);
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
