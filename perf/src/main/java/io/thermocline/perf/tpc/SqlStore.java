package io.thermocline.perf.tpc;

import io.thermocline.io.Sizes;
import io.thermocline.perf.contest.Contest;
import io.thermocline.perf.contest.Contestant;
import io.thermocline.perf.contest.Entrant;
import io.thermocline.perf.contest.Pace;
import io.thermocline.perf.contest.Race;
import io.thermocline.perf.contest.Subject;
import io.thermocline.perf.contest.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/** One vendor's database with one business in it. */
record SqlStore(String name, Vendor vendor, Business business, long memoryBytes, boolean sync) implements Entrant {
    SqlStore(Vendor vendor, Business business, long memoryBytes, boolean sync) {
        this(vendor.name(), vendor, business, memoryBytes, sync);
    }

    @Override
    public String settings() {
        return vendor.settings(sync);
    }

    @Override
    public long extraHeapBytes() {
        return vendor == Vendor.H2 ? 256 * Sizes.MIB + memoryBytes * 3 / 2 : 0;
    }

    private Terminal open(Path directory, boolean syncs, int connections) throws SQLException {
        return new Terminal(vendor, vendor.connect(directory, memoryBytes, syncs, connections));
    }

    @Override
    public Subject load(Path directory) throws SQLException, IOException {
        Files.createDirectories(directory);
        // It also keeps the database open between turns.
        Terminal keeper = open(directory, false, 64);
        business.load(keeper);
        keeper.settle();
        return new Subject() {
            // They outlast a turn, and with them SQLite's caches.
            private final Map<List<Integer>, Terminal> terminals = new ConcurrentHashMap<>();

            @Override
            public Operation operation(Work work, int thread, int threads, SplittableRandom random)
                    throws SQLException {
                List<Integer> place = List.of(thread, threads);
                Terminal terminal =
                        terminals.containsKey(place) ? terminals.get(place) : open(directory, sync, threads);
                terminals.put(place, terminal);
                return () -> business.transact(terminal, thread, random);
            }

            @Override
            public void verify() throws SQLException {
                business.verify(keeper);
            }
        };
    }

    /** Races them, each peer with the number of clients at which a short try finds it fastest. */
    static Race race(Contest contest, Work work, int ownClients, List<Integer> peerClients, Pace pace)
            throws IOException {
        Map<Entrant, Integer> clients = new HashMap<>();
        for (Contestant each : contest.contestants(_ -> true)) {
            boolean ours = ((SqlStore) each.entrant()).vendor == Vendor.THERMOCLINE;
            // The compiler and the caches need longer than the race's own warm-up.
            each.run(work, ours ? ownClients : peerClients.getFirst(), 4 * pace.warmup(), 0);
            double best = 0;
            for (int count : ours ? List.<Integer>of() : peerClients) {
                each.run(work, count, pace.warmup() / 4, 0);
                double rate = each.run(work, count, pace.round(), 0).rate();
                if (rate > best) {
                    best = rate;
                    clients.put(each.entrant(), count);
                }
            }
        }
        return contest.race(work, entrant -> clients.getOrDefault(entrant, ownClients), pace, _ -> true);
    }
}
