package io.thermocline.perf.device;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.Sizes;
import io.thermocline.perf.contest.Entrant;
import io.thermocline.perf.contest.Subject;
import io.thermocline.perf.contest.Work;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** One file, each of whose blocks begins with its own position. Any work but its own is taken for random reads. */
public record Device(long fileBytes) implements Entrant {
    public static final String NAME = "device";

    private static final long WRITE_BYTES = Sizes.MIB;

    enum Use implements Work {
        READS("random reads of 4 KiB"),
        WRITES("sequential writes of 1 MiB"),
        SYNCS("write 4 KiB, and sync");

        private final String text;

        Use(String text) {
            this.text = text;
        }

        @Override
        public String toString() {
            return text;
        }
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String settings() {
        return "a file of " + Sizes.format(fileBytes) + ", direct I/O";
    }

    @Override
    public Subject load(Path directory) {
        Disk disk = new LocalDisk();
        disk.createDirectories(directory);
        DiskFile file = disk.create(directory.resolve("blocks"));
        if (!disk.isDirect()) {
            System.out.println("This file system refuses direct I/O, so these figures are those of the page cache.");
        }
        Writer filling = new Writer(file, WRITE_BYTES, fileBytes);
        for (long written = 0; written < fileBytes; written += WRITE_BYTES) {
            filling.writeNext();
        }
        file.sync();
        return (work, _, _, random) ->
                work == Use.WRITES ? filling::writeNext : work == Use.SYNCS ? syncing(file) : reading(file, random);
    }

    private Subject.Operation syncing(DiskFile file) {
        Writer writer = new Writer(file, Disk.BLOCK_BYTES, fileBytes);
        return () -> {
            writer.writeNext();
            file.sync();
        };
    }

    private Subject.Operation reading(DiskFile file, SplittableRandom random) {
        MemorySegment block = Arena.ofAuto().allocate(Disk.BLOCK_BYTES, Disk.BLOCK_BYTES);
        return () -> {
            long position = random.nextLong(fileBytes / Disk.BLOCK_BYTES) * Disk.BLOCK_BYTES;
            if (file.read(position, block) != Disk.BLOCK_BYTES || block.get(ValueLayout.JAVA_LONG, 0) != position) {
                throw new IllegalStateException("the block at " + position + " is wrong");
            }
        };
    }

    /** Goes round the file with bytes that do not compress. */
    private static final class Writer {
        private final DiskFile file;
        private final MemorySegment bytes;
        private final long fileBytes;
        private long position;

        Writer(DiskFile file, long writeBytes, long fileBytes) {
            this.file = file;
            this.fileBytes = fileBytes;
            this.bytes = Arena.ofAuto()
                    .allocate(writeBytes, Disk.BLOCK_BYTES)
                    .copyFrom(MemorySegment.ofArray(new SplittableRandom(1)
                            .longs(writeBytes / Long.BYTES)
                            .toArray()));
        }

        void writeNext() {
            for (long offset = 0; offset < bytes.byteSize(); offset += Disk.BLOCK_BYTES) {
                bytes.set(ValueLayout.JAVA_LONG, offset, position + offset);
            }
            file.write(position, bytes);
            position = position + bytes.byteSize() >= fileBytes ? 0 : position + bytes.byteSize();
        }
    }
}
