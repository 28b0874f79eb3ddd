package io.thermocline.cold;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LmdbControlStoreTest {
    @TempDir
    Path directory;

    @Test
    void theMapGrowsAndTheValuesSurviveReopening() {
        try (var control = LmdbControlStore.open(directory)) {
            control.commit(changes -> LongStream.range(0, 6).forEach(key -> changes.put(key, large(key))));
            control.commit(changes -> {
                changes.delete(0);
                changes.delete(99);
                changes.put(7, new byte[0]);
            });
        }
        try (var control = LmdbControlStore.open(directory)) {
            assertThat(control.get(0)).isNull();
            assertThat(control.get(7)).isEmpty();
            for (long key = 1; key < 6; key++) {
                assertThat(Arrays.equals(control.get(key), large(key))).isTrue();
            }
        }
    }

    private static byte[] large(long key) {
        return Rig.image(key, 0, 3 << 20);
    }

    @Test
    void aCommitThatThrowsChangesNothing() {
        try (var control = LmdbControlStore.open(directory)) {
            assertThatThrownBy(() -> control.commit(changes -> {
                        changes.put(1, new byte[1]);
                        throw new DamageException("on purpose");
                    }))
                    .hasMessage("on purpose");

            assertThat(control.get(1)).isNull();
        }
    }

    @Test
    void interruptedVirtualThreadsCanCommitAndRead() throws Exception {
        try (var control = LmdbControlStore.open(directory);
                ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            List<Callable<Boolean>> tasks = LongStream.range(0, 20)
                    .<Callable<Boolean>>mapToObj(key -> () -> {
                        Thread.currentThread().interrupt();
                        control.commit(changes -> changes.put(key, Rig.image(key, 0, 50)));
                        assertThat(control.get(key)).isEqualTo(Rig.image(key, 0, 50));
                        return Thread.interrupted();
                    })
                    .toList();

            for (Future<Boolean> stillInterrupted : threads.invokeAll(tasks)) {
                assertThat(stillInterrupted.get()).isTrue();
            }
        }
    }

    @Test
    void aFlippedBitFailsTheChecksum() throws IOException {
        try (var control = LmdbControlStore.open(directory)) {
            control.commit(changes -> changes.put(0x2a, "a recognisable value".getBytes(UTF_8)));
        }
        Path file = directory.resolve("data.mdb");
        byte[] bytes = Files.readAllBytes(file);
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("recognisable")] ^= 1;
        Files.write(file, bytes);

        try (var control = LmdbControlStore.open(directory)) {
            assertThatThrownBy(() -> control.get(0x2a))
                    .isInstanceOf(DamageException.class)
                    .hasMessageStartingWith(file + " is damaged at byte ")
                    .hasMessageEndingWith("the value of key 000000000000002a fails its checksum");
        }
    }

    @Test
    void theChecksumCoversTheKey() {
        byte[] stored = ControlValue.seal(1, new byte[10]);

        assertThatThrownBy(() -> ControlValue.unseal(2, stored, directory)).isInstanceOf(DamageException.class);
    }

    @Test
    void aFileOfSomethingElseIsDamage() throws IOException {
        Files.write(directory.resolve("data.mdb"), Rig.image(1, 1, 20_000));

        assertThatThrownBy(() -> LmdbControlStore.open(directory))
                .isInstanceOf(DamageException.class)
                .hasMessageContaining("data.mdb");
    }

    @Test
    void useAfterCloseIsRefused() {
        var control = LmdbControlStore.open(directory);
        control.close();
        control.close();

        assertThatThrownBy(() -> control.get(1)).isInstanceOf(RefusedException.class);
        assertThatThrownBy(() -> control.commit(_ -> {})).isInstanceOf(RefusedException.class);
    }
}
