package io.thermocline.swizzling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LatchesTest {
    private final Frames frames = new Frames(4);
    private final Latches latches = new Latches(frames);
    private final int frame = frames.grow();

    @AfterEach
    void close() {
        frames.close();
    }

    @Test
    void aChangeInvalidatesEarlierVersions() {
        long version = latches.awaitVersion(frame);
        assertThat(latches.tryLatch(frame, version)).isTrue();
        assertThat(latches.validate(frame, version)).isFalse();
        long next = latches.unlatch(frame);

        assertThat(latches.validate(frame, next)).isTrue();
        assertThat(latches.validate(frame, version)).isFalse();
        assertThat(latches.tryLatch(frame, version)).isFalse();
    }

    @Test
    void aLatchReleasedWithoutAChangeLeavesReadersValid() {
        long version = latches.awaitVersion(frame);
        latches.latch(frame);
        latches.unlatchUnchanged(frame);
        assertThat(latches.validate(frame, version)).isTrue();
    }

    @Test
    void sharedHoldersKeepOutWritersButNotReaders() {
        long version = latches.awaitVersion(frame);
        assertThat(latches.tryShare(frame, version)).isTrue();
        assertThat(latches.tryShare(frame, version)).isTrue();
        assertThat(latches.validate(frame, version)).isTrue();
        latches.unshare(frame);
        assertThat(latches.tryLatch(frame)).isFalse();
        latches.unshare(frame);
        assertThat(latches.tryLatch(frame, version)).isTrue();
        assertThat(latches.tryShare(frame, version)).isFalse();
    }

    @Test
    void aValidatedReadNeverShowsHalfAChange() {
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (long i = 1; i <= 200_000; i++) {
                latches.latch(frame);
                frames.setSwip(frame, 0, i);
                frames.setSwip(frame, 2048, i);
                latches.unlatch(frame);
            }
        });
        do {
            long version = latches.awaitVersion(frame);
            long difference = frames.swip(frame, 0) - frames.swip(frame, 2048);
            assertThat(difference == 0 || !latches.validate(frame, version)).isTrue();
        } while (!writer.isDone());
        writer.join();
    }

    @Test
    void aShutGateIsEmptyAndTurnsNewcomersAway() {
        Gate gate = new Gate();
        int ticket = gate.enter();
        CompletableFuture<Void> shutting = CompletableFuture.runAsync(gate::shut);
        for (int other = gate.tryEnter(); other != Gate.SHUT; other = gate.tryEnter()) {
            gate.leave(other);
        }
        assertThat(shutting).isNotDone();
        gate.leave(ticket);
        shutting.join();
        gate.open();
        assertThat(gate.tryEnter()).isNotEqualTo(Gate.SHUT);
    }
}
