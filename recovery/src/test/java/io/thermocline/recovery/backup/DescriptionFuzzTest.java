package io.thermocline.recovery.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The files that describe a target, garbled before and behind their checksums. */
class DescriptionFuzzTest {
    private static final Path FILE = Path.of("/backups/file");

    private static final BackupManifest MANIFEST = new BackupManifest(
            new UUID(1, 2),
            3,
            4,
            List.of(new BackupManifest.Entry(1, 5, 10, 20, false), new BackupManifest.Entry(2, 6, 30, 40, true)));

    private static final BackupIndex INDEX = new BackupIndex(
            5,
            1000,
            10,
            90,
            new Piece(1, 0, 50, 7),
            List.of(new BackupIndex.Tablespace(1, "main", false, false, false)),
            List.of(new BackupIndex.Segment(1, 1, List.of(new Piece(1, 0, 4096, 8), new Piece(2, 4096, 8192, 9)))),
            List.of(new Piece(1, 0, 90, 10)));

    @Property(tries = 2000, seed = "1")
    void aManifestIsReadOrRefusedAsDamaged(@ForAll long seed) {
        assertReadOrRefused(
                Envelope.MANIFEST,
                MANIFEST.encode(),
                new Random(seed),
                bytes -> new History(BackupManifest.decode(bytes, FILE).backups()).ranges());
    }

    @Property(tries = 2000, seed = "1")
    void anIndexIsReadOrRefusedAsDamaged(@ForAll long seed) {
        assertReadOrRefused(Envelope.INDEX, INDEX.encode(), new Random(seed), bytes -> BackupIndex.decode(bytes, FILE));
    }

    private static void assertReadOrRefused(Envelope envelope, byte[] sound, Random random, Consumer<byte[]> reader) {
        reader.accept(sound);
        byte[] garbled = garble(sound, random);
        if (!Arrays.equals(garbled, sound)) {
            assertThatThrownBy(() -> reader.accept(garbled))
                    .isInstanceOf(DamageException.class)
                    .hasMessageContaining(FILE.toString());
        }
        try {
            reader.accept(envelope.seal(garble(envelope.open(sound, FILE), random)));
        } catch (DamageException e) {
            assertThat(e).hasMessageContaining(FILE.toString());
        }
    }

    private static byte[] garble(byte[] sound, Random random) {
        byte[] bytes = Arrays.copyOf(sound, random.nextInt(4) == 0 ? 1 + random.nextInt(sound.length) : sound.length);
        for (int left = random.nextInt(4); left >= 0; left--) {
            bytes[random.nextInt(bytes.length)] =
                    (byte) (random.nextBoolean() ? 0x7F + random.nextInt(2) : random.nextInt());
        }
        return bytes;
    }
}
