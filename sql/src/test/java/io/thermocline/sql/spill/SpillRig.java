package io.thermocline.sql.spill;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.DiskException;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import java.io.IOException;
import java.nio.file.Path;

/** Work memory over a simulated disk. */
public final class SpillRig {
    private static final Path DIRECTORY = Path.of("/db/temp");

    public final SimulatedDisk disk = new SimulatedDisk();
    public final Spill spill;
    private long blocksWritten;
    private long room = Long.MAX_VALUE;

    SpillRig(long workBytes, int guaranteedBlocks) {
        this.spill = new Spill(disk, DIRECTORY, () -> workBytes, guaranteedBlocks);
        disk.observe((action, path) -> {
            if (action.equals("write")) {
                blocksWritten++;
                if (--room < 0) {
                    throw DiskException.of(action, path, new IOException("No space left on device"));
                }
            }
        });
    }

    public static SpillRig ample() {
        return new SpillRig(256 * Sizes.MIB, 16);
    }

    /** One in which each operator has 4 KiB. */
    public static SpillRig cramped() {
        return new SpillRig(0, 1);
    }

    public long blocksWritten() {
        return blocksWritten;
    }

    /** Lets so many more blocks be written. */
    public void fillDiskAfter(long blocks) {
        room = blocks;
    }

    public void assertNothingLeft() {
        assertThat(spill.lentBytes()).as("memory lent").isZero();
        assertThat(disk.openFiles()).as("open files").isZero();
        assertThat(disk.filesUnder(DIRECTORY)).isEmpty();
    }

    Workspace workspace() {
        return new Workspace(spill, () -> {});
    }
}
