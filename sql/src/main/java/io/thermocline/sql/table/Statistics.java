package io.thermocline.sql.table;

import io.thermocline.catalog.TablespaceState;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.ValueCodec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a random sample tells about a table. It is taken when the planner first asks, so nobody has to maintain it. */
public final class Statistics {
    /** Each may cost a read from the SSD, while the user waits for a plan. */
    private static final int SAMPLED_ROWS = 200;

    private static final int SAMPLED_PARTITIONS = 32;
    private static final int MAX_QUANTILES = 40;
    private static final int MAX_QUANTILE_HEAP_BYTES = 200;

    /**
     * The values of one column.
     *
     * @param quantiles in order, evenly spread over the values that are not NULL; none if they are large
     */
    public record Distribution(double nullFraction, double distinct, List<Object> quantiles) {}

    private final long pages;
    private final double rows;
    private final List<SqlType> types;
    private final List<Distribution> distributions = new ArrayList<>();

    Statistics(StoredTable table) {
        // Seeded, so that the same data gives the same plan.
        RandomGenerator random = new SplittableRandom(table.definition().id());
        List<Place> places = placesToSample(table, random);
        double sampledPages =
                places.stream().mapToLong(place -> place.store().pages()).sum();
        List<@Nullable Object[]> sample = new ArrayList<>();
        Row row = new Row(table);
        long sampledRows = 0;
        for (Place place : places) {
            double share = places.size() == 1 ? 1 : place.store().pages() / Math.max(1, sampledPages);
            place.store().sample((int) Math.ceil(SAMPLED_ROWS * share), random, (_, value) -> {
                row.load(value);
                sample.add(row.values());
            });
            sampledRows += place.store().estimateRows(random);
        }
        this.pages = table.pages();
        this.rows = Math.max(sample.size(), sampledRows * Math.max(1, pages / Math.max(1, sampledPages)));
        this.types = typesOf(table);
        for (int column = 0; column < types.size(); column++) {
            distributions.add(distribution(sample, column));
        }
    }

    /** Some partitions from all over the table. Those that are offline are passed over. */
    private static List<Place> placesToSample(StoredTable table, RandomGenerator random) {
        List<Place> places = table.partitions.all.stream()
                .map(Partition::rows)
                .filter(place -> place.tablespace().state() == TablespaceState.ONLINE
                        || place.tablespace().state() == TablespaceState.READ_ONLY)
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(places, random);
        places.sort(Comparator.comparingInt(
                place -> Long.numberOfLeadingZeros(place.store().pages()) / 2));
        return places.subList(0, Math.min(places.size(), SAMPLED_PARTITIONS));
    }

    public double rows() {
        return rows;
    }

    public Distribution of(int column) {
        return distributions.get(column);
    }

    /** Whether a plan that was made from these is still a good one. */
    public boolean isCurrentFor(StoredTable table) {
        long now = table.pages();
        return now < 2 * pages + 2 && pages < 2 * now + 2 && table.isLatest(this);
    }

    boolean describes(StoredTable table) {
        return isCurrentFor(table) && types.equals(typesOf(table));
    }

    private static List<SqlType> typesOf(StoredTable table) {
        return table.definition().columns().stream().map(ColumnDef::type).toList();
    }

    private Distribution distribution(List<@Nullable Object[]> sample, int column) {
        List<Object> values = new ArrayList<>();
        for (@Nullable Object[] row : sample) {
            Object value = row[column];
            if (value != null) {
                values.add(value);
            }
        }
        double present = sample.isEmpty() ? 1 : (double) values.size() / sample.size();
        if (values.isEmpty() || !types.get(column).isComparable()) {
            return new Distribution(1 - present, Math.max(rows, SAMPLED_ROWS), List.of());
        }
        Comparator<Object> order = types.get(column).order();
        values.sort(order);
        int count = Math.min(MAX_QUANTILES, values.size());
        List<Object> quantiles = IntStream.range(0, count)
                .mapToObj(i -> values.get((2 * i + 1) * values.size() / (2 * count)))
                .toList();
        boolean small = quantiles.stream().allMatch(value -> ValueCodec.heapBytes(value) <= MAX_QUANTILE_HEAP_BYTES);
        return new Distribution(1 - present, distinct(values, order, rows * present), small ? quantiles : List.of());
    }

    /** The estimator of Haas and Stokes: the more values were seen only once, the more were not seen at all. */
    private static double distinct(List<Object> sorted, Comparator<Object> order, double population) {
        int n = sorted.size();
        double seen = 0;
        double seenOnce = 0;
        for (int i = 0; i < n; i++) {
            if (i == 0 || order.compare(sorted.get(i - 1), sorted.get(i)) != 0) {
                seen++;
                seenOnce += i == n - 1 || order.compare(sorted.get(i), sorted.get(i + 1)) != 0 ? 1 : 0;
            }
        }
        return n * seen / (n - seenOnce + seenOnce * n / Math.max(n, population));
    }
}
