package io.thermocline.io;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
    private static final Path DIRECTORY = Path.of("/db");
    private static final Path FILE = DIRECTORY.resolve("file");

    private static MemorySegment block(int fill) {
        return Arena.ofAuto().allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES).fill((byte) fill);
    }

    @Test
    void anInterruptedThreadStillReadsAndWrites(@TempDir Path directory) {
        Disk disk = new LocalDisk();
        Thread.currentThread().interrupt();
        try (DiskFile file = disk.create(directory.resolve("file"))) {
            file.write(Disk.BLOCK_BYTES, block(7));
            file.sync();
            disk.syncDirectory(directory);
            MemorySegment read = block(0);
            assertThat(file.read(Disk.BLOCK_BYTES, read)).isEqualTo(Disk.BLOCK_BYTES);
            assertThat(read.mismatch(block(7))).isEqualTo(-1);
            assertThat(file.read(2L * Disk.BLOCK_BYTES, read)).isZero();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void aClaimExcludesOthersUntilItIsClosed(@TempDir Path directory) {
        Path file = directory.resolve("lock");
        Disk.Claim claim = new LocalDisk().claim(file);
        assertThatThrownBy(() -> new LocalDisk().claim(file)).hasMessageContaining("already open in this process");
        claim.close();
        new LocalDisk().claim(file).close();
    }

    @Test
    void powerLossKeepsSyncedWritesAndKeepsLosesOrTearsTheOthers() {
        Set<Integer> survivingSectors = new HashSet<>();
        for (int seed = 0; seed < 50; seed++) {
            SimulatedDisk disk = new SimulatedDisk();
            disk.createDirectories(DIRECTORY);
            DiskFile file = disk.create(FILE);
            disk.syncDirectory(DIRECTORY);
            file.write(0, block(1));
            file.sync();
            file.write(0, block(2));

            MemorySegment read = block(0);
            disk.afterPowerLoss(new Random(seed)).open(FILE).read(0, read);
            assertThat(read.toArray(JAVA_BYTE)).doesNotContain(0);
            survivingSectors.add(IntStream.range(0, 8)
                    .map(sector -> read.get(JAVA_BYTE, sector * 512L) - 1)
                    .sum());
        }
        assertThat(survivingSectors).contains(0, 4, 8);
    }

    @Test
    void powerLossMayLoseAFileWhoseDirectoryWasNotSynced() {
        SimulatedDisk disk = new SimulatedDisk();
        disk.createDirectories(DIRECTORY);
        disk.create(FILE).sync();
        Random random = new Random(1);
        assertThat(Stream.generate(() -> disk.afterPowerLoss(random).exists(FILE))
                        .limit(20))
                .contains(true, false);
    }

    @Test
    void aDirectoryThatAFailedAttemptLeftIsMadeDurableByTheNext() {
        Path nested = DIRECTORY.resolve("nested");
        for (int seed = 0; seed < 40; seed++) {
            SimulatedDisk disk = new SimulatedDisk();
            disk.failOnceAfter(seed % 4);
            assertThatThrownBy(() -> disk.createDirectories(nested)).isInstanceOf(DiskException.class);
            disk.createDirectories(nested);
            assertThat(disk.afterPowerLoss(new Random(new Random(seed).nextLong()))
                            .exists(nested))
                    .isTrue();
        }
    }

    @Test
    void aKillKeepsWhatWasWrittenButDoesNotMakeItDurable() {
        SimulatedDisk killed = new SimulatedDisk();
        killed.createDirectories(DIRECTORY);
        DiskFile file = killed.create(FILE);
        killed.syncDirectory(DIRECTORY);
        file.write(0, block(1));
        SimulatedDisk disk = killed.afterKill();

        assertThatThrownBy(file::sync).isInstanceOf(DiskException.class);
        assertThat(disk.bytesUnder(FILE)).isEqualTo(Disk.BLOCK_BYTES);
        Random random = new Random(1);
        assertThat(Stream.generate(() -> disk.afterPowerLoss(random).bytesUnder(FILE))
                        .limit(50))
                .contains(0L);
    }

    @Test
    void aFullDiskStoresWhatFitsAndGetsRoomBackWhenADeletedFileIsClosed() {
        SimulatedDisk disk = new SimulatedDisk();
        disk.createDirectories(DIRECTORY);
        disk.setCapacity(2 * Disk.BLOCK_BYTES);
        DiskFile first = disk.create(FILE);
        DiskFile second = disk.create(DIRECTORY.resolve("second"));
        MemorySegment threeBlocks = Arena.ofAuto().allocate(3 * Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);

        assertThatThrownBy(() -> first.write(0, threeBlocks)).hasMessageContaining("No space left");
        assertThat(first.size()).isEqualTo(2 * Disk.BLOCK_BYTES);
        first.write(Disk.BLOCK_BYTES, block(1));
        disk.delete(FILE);
        assertThatThrownBy(() -> second.write(0, block(1))).hasMessageContaining("No space left");
        first.close();
        second.write(0, block(1));
        assertThat(disk.usedBytes()).isEqualTo(Disk.BLOCK_BYTES);
    }

    @Test
    void aResizedFileHasNoHoles(@TempDir Path directory) throws Exception {
        Disk disk = new LocalDisk();
        Path file = directory.resolve("room");
        disk.create(file).close();
        for (long bytes : new long[] {Sizes.MIB, 9 * Sizes.MIB, Disk.BLOCK_BYTES}) {
            disk.resize(file, bytes);
            assertThat(Files.size(file)).isEqualTo(bytes);
            if (OS.LINUX.isCurrentOs()) {
                Process du = new ProcessBuilder("du", "-k", file.toString()).start();
                String kibibytes = du.inputReader().readLine().replaceAll("\\s.*", "");
                assertThat(Long.parseLong(kibibytes) * Sizes.KIB).isGreaterThanOrEqualTo(bytes);
            }
        }
    }

    @Test
    void sizesAreReadAndWrittenInPowersOf1024() {
        assertThat(Sizes.parse("256M")).isEqualTo(256 * Sizes.MIB);
        assertThat(Sizes.parse(" 2 gib")).isEqualTo(2 * Sizes.GIB);
        assertThat(Sizes.format(16 * Sizes.MIB)).isEqualTo("16 MiB");
        assertThat(Sizes.format(1000)).isEqualTo("1000 bytes");
        for (String bad : List.of("", "-1M", "1.5G", "lots", "999999999999T")) {
            assertThatThrownBy(() -> Sizes.parse(bad)).hasMessageContaining("is not a size");
        }
    }
}
