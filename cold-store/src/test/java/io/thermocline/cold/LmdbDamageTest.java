package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever happens to the file, each value is right or the error names the file; and the process lives. */
class LmdbDamageTest {
    private static final int BLOCK = 4096;
    private static final int KEYS = 240;

    @TempDir
    Path directory;

    private Path file;
    private final Map<Long, byte[]> model = new HashMap<>();
    private byte[] older;
    private byte[] sound;

    @BeforeEach
    void fill() throws IOException {
        file = directory.resolve("data.mdb");
        Random random = new Random(1);
        try (var control = LmdbControlStore.open(directory)) {
            change(control, model, random, KEYS);
            change(control, model, random, 30);
            older = Files.readAllBytes(file);
            change(control, model, random, 30);
        }
        sound = Files.readAllBytes(file);
    }

    @Test
    void seededDamageNeverGivesAWrongValue() throws IOException {
        survive(0, 60);
    }

    @Test
    @Tag("full")
    void norDoesMuchMoreOfIt() throws IOException {
        survive(60, 60 + Integer.getInteger("damages", 800));
    }

    @Test
    void aMetaPageThatLooksOlderLeadsToTheSameValues() throws IOException {
        for (int page = 0; page < 2; page++) {
            byte[] bytes = sound.clone();
            System.arraycopy(older, page * BLOCK, bytes, page * BLOCK, BLOCK);
            Files.write(file, bytes);
            try (var control = LmdbControlStore.open(directory)) {
                compare(control, model, "meta page " + page);
            }
        }
    }

    @Test
    void aReaderLosesNothingWithEitherMetaPage() throws IOException {
        for (int page = 0; page < 2; page++) {
            byte[] bytes = sound.clone();
            Arrays.fill(bytes, page * BLOCK, (page + 1) * BLOCK, (byte) 0);
            Files.write(file, bytes);
            List<DamageException> flaws = new ArrayList<>();
            try (var control = LmdbControlStore.openToRead(directory, flaws::add)) {
                compare(control, model, "meta page " + page);
            }
            assertThat(flaws).singleElement().asString().contains("damaged at byte " + page * BLOCK + ":");
            assertThat(Files.readAllBytes(file)).isEqualTo(bytes);
        }
    }

    @Test
    void aFileThatShrinksOrVanishesWhileOpenGivesErrors() throws IOException {
        try (var control = LmdbControlStore.open(directory)) {
            Files.write(file, Arrays.copyOf(sound, 2 * BLOCK));
            assertThatThrownBy(() -> compare(control, model, "")).hasMessageContaining("at byte 8192: the file is cut");
            assertThatThrownBy(() -> control.commit(_ -> {})).isInstanceOf(DamageException.class);
            Files.delete(file);
            assertThatThrownBy(() -> control.commit(_ -> {})).hasMessage(file + " is missing");
        }
    }

    /** Were the verification stricter than LMDB is tidy, sound databases would be refused. */
    @Test
    void soundFilesPassWhateverTheirHistory() {
        Random random = new Random(2);
        try (var control = LmdbControlStore.open(directory)) {
            for (int round = 0; round < Integer.getInteger("commits", 20); round++) {
                int count = random.nextInt(10) == 0 ? 2000 : random.nextInt(40);
                long first = KEYS + random.nextLong(3000);
                boolean deletes = random.nextBoolean();
                control.commit(changes -> {
                    for (long key = first; key < first + count; key++) {
                        if (deletes) {
                            changes.delete(key);
                        } else {
                            changes.put(key, new byte[Chunk.BYTES]);
                        }
                    }
                });
                change(control, model, random, 5);
            }
            compare(control, model, "seed 2");
        }
    }

    private void survive(int firstSeed, int endSeed) throws IOException {
        int[] treePages = treePages();
        int noticed = 0;
        for (int seed = firstSeed; seed < endSeed; seed++) {
            Random random = new Random(seed * 0x9E3779B97F4A7C15L);
            byte[] damaged = damage(random, treePages);
            boolean whileOpen = random.nextInt(4) == 0;
            Map<Long, byte[]> expected = new HashMap<>(model);
            Files.write(file, whileOpen ? sound : damaged);
            try (var control = LmdbControlStore.open(directory)) {
                if (whileOpen) {
                    Files.write(file, damaged);
                }
                // Writing first, at times, so that LMDB meets what no read has objected to.
                for (int step = random.nextInt(2); step < 4; step++) {
                    if (step % 2 == 0) {
                        change(control, expected, random, 30);
                    } else {
                        compare(control, expected, "seed " + seed);
                    }
                }
            } catch (DamageException e) {
                assertThat(e).as("seed " + seed).hasMessageStartingWith(file + " is damaged at byte ");
                noticed++;
            }
        }
        assertThat(noticed).isGreaterThan((endSeed - firstSeed) / 4);
    }

    /** Most of the file is values, which checksums guard. So most damage goes to the few other pages. */
    private int[] treePages() {
        return IntStream.range(0, sound.length / BLOCK)
                .filter(page -> sound[page * BLOCK] == (byte) page && sound[page * BLOCK + 10] != LmdbPage.OVERFLOW)
                .toArray();
    }

    private byte[] damage(Random random, int[] treePages) {
        byte[] bytes = sound.clone();
        int blocks = bytes.length / BLOCK;
        int at = BLOCK * (random.nextInt(4) > 0 ? treePages[random.nextInt(treePages.length)] : random.nextInt(blocks));
        switch (random.nextInt(10)) {
            case 0, 1 -> bytes[at + random.nextInt(BLOCK)] ^= (byte) (1 << random.nextInt(8));
            case 2, 3 -> bytes[at + random.nextInt(152)] ^= (byte) (1 << random.nextInt(8));
            case 4, 5 -> bytes[at + BLOCK - 1 - random.nextInt(200)] ^= (byte) (1 << random.nextInt(8));
            case 6 -> Arrays.fill(bytes, at + 512 * random.nextInt(8), at + BLOCK, (byte) 0);
            case 7 -> System.arraycopy(sound, BLOCK * random.nextInt(blocks), bytes, at, BLOCK);
            case 8 -> System.arraycopy(Arrays.copyOf(older, bytes.length), at, bytes, at, BLOCK);
            default -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length));
        }
        return bytes;
    }

    private static void change(ControlStore control, Map<Long, byte[]> values, Random random, int count) {
        Map<Long, byte[]> changes = new HashMap<>();
        for (int i = 0; i < count; i++) {
            int length = List.of(0, 30, 30, 700, Chunk.BYTES, 9000).get(random.nextInt(6));
            changes.put(
                    (long) random.nextInt(KEYS),
                    random.nextInt(8) == 0 ? null : Rig.image(random.nextInt(), 0, length));
        }
        control.commit(target -> changes.forEach((key, value) -> {
            if (value == null) {
                target.delete(key);
            } else {
                target.put(key, value);
            }
        }));
        values.putAll(changes);
    }

    private static void compare(ControlStore control, Map<Long, byte[]> values, String description) {
        for (long key = 0; key < KEYS; key++) {
            assertThat(Arrays.equals(control.get(key), values.get(key)))
                    .as("%s, key %d", description, key)
                    .isTrue();
        }
    }
}
