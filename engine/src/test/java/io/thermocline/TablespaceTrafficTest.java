package io.thermocline;

import static io.thermocline.Site.A;
import static io.thermocline.Site.B;
import static io.thermocline.Site.C;
import static io.thermocline.Site.NO_CANCEL;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Txn;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TablespaceTrafficTest {
    private static final int WRITERS = 3;
    private static final int KEYS = 400;

    @ParameterizedTest
    @EnumSource(names = {"TIERED", "DISK"})
    void writersLoseNothingWhileTheTablespaceComesGoesAndMoves(StoreKind kind) {
        Machine machine = new Machine();
        machine.backgroundThreads = true;
        machine.frames = 160;
        try (Site site = new Site(machine).with(kind, 0)) {
            Table other = site.database.createTable("other");
            Map<Long, ByteBuffer> model = new ConcurrentHashMap<>();
            AtomicBoolean finished = new AtomicBoolean();
            Semaphore attempts = new Semaphore(0);
            Rows.inParallel(WRITERS + 1, Thread.ofPlatform(), thread -> {
                try {
                    Random random = new Random(thread);
                    if (thread == WRITERS) {
                        administer(site, attempts);
                    }
                    while (thread < WRITERS && !finished.get()) {
                        long key = random.nextInt(KEYS) * (long) WRITERS + thread;
                        other.put(Keys.of(key), Rows.value(key, 600));
                        change(site.t(), key, random, model);
                        attempts.release();
                    }
                } finally {
                    finished.set(true);
                    attempts.release(1 << 20);
                }
            });

            assertThat(site.rows()).isEqualTo(model).hasSizeGreaterThan(KEYS / 2);
            site.crash(1);
            site.open();
            assertThat(site.rows()).isEqualTo(model);
        }
    }

    private static void administer(Site site, Semaphore attempts) {
        for (int round = 0; round < Integer.getInteger("rounds", 6); round++) {
            site.admin().addLocation(site.s(), (round % 2 == 0 ? B : A).toString(), NO_CANCEL);
            awaitTraffic(attempts);
            site.admin().dropLocation(site.s(), (round % 2 == 0 ? A : B).toString(), NO_CANCEL);
            site.admin().takeOffline(site.s(), NO_CANCEL);
            awaitTraffic(attempts);
            site.admin().bringOnline(site.s(), NO_CANCEL);

            OpenTablespace brief = site.create("brief", C);
            Table table = site.database.createTable("brief", "brief");
            IntStream.range(0, 100).forEach(key -> table.put(Keys.of(key), Rows.value(key, 900)));
            Txn dropper = site.begin();
            site.admin().drop(dropper, brief, true);
            dropper.commit();
        }
    }

    private static void awaitTraffic(Semaphore attempts) {
        attempts.acquireUninterruptibly(Math.max(0, Math.min(attempts.availablePermits(), 10_000)) + 150);
    }

    private static void change(Table table, long key, Random random, Map<Long, ByteBuffer> model) {
        try {
            byte[] old = table.get(Keys.of(key));
            assertThat(old == null ? null : ByteBuffer.wrap(old)).isEqualTo(model.get(key));
            if (random.nextInt(5) == 0) {
                table.delete(Keys.of(key));
                model.remove(key);
            } else {
                byte[] value = Rows.value(random.nextLong(), random.nextInt(20) == 0 ? 9000 : 700);
                table.put(Keys.of(key), value);
                model.put(key, ByteBuffer.wrap(value));
            }
        } catch (ThermoclineException e) {
            assertThat(e).hasMessageContaining("\"s\" is offline");
        }
    }
}
