package io.thermocline.sql.spill;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** One operator's account of work memory, and its temporary file. It holds neither until they are needed. */
public final class Workspace {
    /** So much is not borrowed, which spares small statements a write to shared memory. */
    private static final long ALLOWANCE_BYTES = 32 << 10;

    /** Keeps every structure within the reach of an int. */
    private static final long MAX_BYTES = 1 << 29;

    private final Spill spill;
    private final Runnable poll;
    private final long allowance;
    private long used;
    private long borrowed;
    private long peakMemory;
    private long peakDisk;
    private @Nullable BlockFile file;

    /** {@code poll} is run now and then during long work, which it may end by throwing. */
    public Workspace(Spill spill, Runnable poll) {
        this.spill = spill;
        this.poll = poll;
        this.allowance = Math.min(ALLOWANCE_BYTES, spill.guaranteedBytes);
    }

    /** Counts memory that is about to be taken, unless the caller should spill instead. */
    public boolean tryReserve(long bytes) {
        long total = used + bytes;
        long lacking = lacking(total);
        if (lacking > 0 && total > spill.guaranteedBytes) {
            if (total > MAX_BYTES || !spill.tryLend(lacking, borrowed + lacking)) {
                return false;
            }
            borrowed += lacking;
        }
        reserve(bytes);
        return true;
    }

    /** Counts memory that the caller cannot do without. If there is none left, others spill the sooner. */
    public void reserve(long bytes) {
        used += bytes;
        peakMemory = Math.max(peakMemory, used);
        long lacking = lacking(used);
        if (lacking > 0) {
            spill.lend(lacking);
            borrowed += lacking;
        }
    }

    private long lacking(long total) {
        long bytes = total - allowance - borrowed;
        return bytes <= 0 ? 0 : Math.ceilDiv(bytes, spill.blockBytes) * spill.blockBytes;
    }

    /** Makes room for more in this workspace. Others get the memory only at {@link #clear}. */
    void release(long bytes) {
        used -= bytes;
    }

    long usedBytes() {
        return used;
    }

    int blockBytes() {
        return spill.blockBytes;
    }

    void poll() {
        poll.run();
    }

    long write(byte[] block) {
        poll.run();
        if (file == null) {
            file = spill.createFile();
        }
        long receipt = file.write(block);
        peakDisk = Math.max(peakDisk, file.bytes());
        return receipt;
    }

    void read(long receipt, byte[] block) {
        poll.run();
        requireNonNull(file).read(receipt, block);
    }

    void free(long receipt) {
        requireNonNull(file).free(receipt);
    }

    public long peakMemoryBytes() {
        return peakMemory;
    }

    public long peakDiskBytes() {
        return peakDisk;
    }

    /** Gives back all memory and deletes the file, which ends every tape in it. It does not fail. */
    public void clear() {
        used = 0;
        if (borrowed > 0) {
            spill.takeBack(borrowed);
            borrowed = 0;
        }
        if (file != null) {
            spill.delete(file);
            file = null;
        }
    }
}
