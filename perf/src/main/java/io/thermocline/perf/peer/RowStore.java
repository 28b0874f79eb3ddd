package io.thermocline.perf.peer;

import io.thermocline.Keys;
import io.thermocline.perf.contest.Entrant;
import io.thermocline.perf.contest.Subject;
import io.thermocline.perf.contest.Work;
import io.thermocline.perf.workload.Rows;
import io.thermocline.perf.workload.Scatter;
import io.thermocline.perf.workload.Zipf;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** A key-value store with {@link Rows}, which are loaded in key order. */
public record RowStore(Engine engine, long rows, long memoryBytes) implements Entrant {
    private static final int BATCH_ROWS = 1000;
    private static final int HOT_ROWS = 1000;
    private static final int ROWS_PER_LONG_SCAN = 100_000;

    @Override
    public String name() {
        return engine.name();
    }

    @Override
    public String settings() {
        return engine.settings();
    }

    /** Half as much again, or its collector would do nothing else. */
    @Override
    public long extraHeapBytes() {
        return engine == Engine.MVSTORE ? memoryBytes * 3 / 2 : 0;
    }

    @Override
    public Subject load(Path directory) {
        Peer peer = engine.open(directory, memoryBytes);
        for (long first = 0; first < rows; first += BATCH_ROWS) {
            peer.load(LongStream.range(first, Math.min(first + BATCH_ROWS, rows))
                    .mapToObj(row -> new Peer.Row(Keys.of(row), Rows.initial(row)))
                    .toList());
        }
        peer.settle();
        return new Loaded(peer, rows);
    }

    private record Loaded(Peer peer, long rows) implements Subject {
        @Override
        public Operation operation(Work work, int thread, int threads, SplittableRandom random) {
            boolean aside = thread >= threads;
            return switch ((RowWork) work) {
                case RowWork.Points points -> points(points, rows, random);
                case RowWork.Scans(int count) -> () -> scan(random.nextLong(rows), count);
                case RowWork.BesideScan(RowWork.Points points) ->
                    aside ? wholeTable(random.nextLong(rows)) : points(points, rows, random);
                case RowWork.HotOnly _ ->
                    points(new RowWork.Points(0, !aside, false), aside ? rows : Math.min(rows, HOT_ROWS), random);
            };
        }

        private Operation points(RowWork.Points points, long ranks, SplittableRandom random) {
            Zipf popularity = new Zipf(ranks, points.skew());
            Scatter scatter = new Scatter(rows);
            long shift = points.moved() ? rows / 2 : 0;
            return () -> {
                long rank = popularity.next(random) + shift;
                long row = scatter.apply(rank < rows ? rank : rank - rows);
                byte[] key = Keys.of(row);
                byte[] value = Rows.check(row, peer.get(key));
                if (points.updates() && random.nextBoolean()) {
                    Rows.change(row, value);
                    peer.put(key, value);
                }
            };
        }

        private Operation wholeTable(long start) {
            long[] next = {start};
            return () -> next[0] = scan(next[0], ROWS_PER_LONG_SCAN) % rows;
        }

        /** Returns the row after the last. */
        private long scan(long first, int count) {
            long[] next = {first};
            peer.scan(Keys.of(first), count, value -> Rows.check(next[0]++, value));
            if (next[0] != Math.min(rows, first + count)) {
                throw new IllegalStateException("a scan from row " + first + " ended at " + next[0]);
            }
            return next[0];
        }

        @Override
        public PeerCounters counters() {
            return peer.counters();
        }

        @Override
        public boolean isLog(Path file) {
            return peer.isLog(file);
        }
    }
}
