package io.thermocline.sql.spill;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Entries in the order they were added, in a workspace's file. Only the last block is in memory, so a short tape is
 * never written. An entry is the varint lengths of its key and value, then both; it may cross blocks.
 */
public final class Tape {
    private static final byte[] EMPTY = {};
    private static final int FIRST_TAIL_BYTES = 256;

    private final Workspace workspace;
    private final int blockBytes;
    private final int blockShift;
    private long[] receipts = {};
    private int blocks;
    private byte[] tail = EMPTY;
    private int filled;
    private long length;
    private long size;
    private int longestEntry;

    public Tape(Workspace workspace) {
        this.workspace = workspace;
        this.blockBytes = workspace.blockBytes();
        this.blockShift = Integer.numberOfTrailingZeros(blockBytes);
    }

    public void add(Entry entry) {
        writeLength(entry.keyBytes);
        writeLength(entry.valueBytes);
        for (int done = 0; done < entry.length(); ) {
            int count = Math.min(entry.length() - done, makeRoom());
            System.arraycopy(entry.bytes, entry.start + done, tail, filled, count);
            filled += count;
            done += count;
        }
        length = ((long) blocks << blockShift) + filled;
        size++;
        longestEntry = Math.max(longestEntry, entry.length());
    }

    private void writeLength(int value) {
        int rest = value;
        do {
            makeRoom();
            tail[filled++] = (byte) (rest < 0x80 ? rest : rest | 0x80);
            rest >>>= 7;
        } while (rest != 0);
    }

    private int makeRoom() {
        if (filled == blockBytes) {
            writeTail();
        } else if (filled == tail.length) {
            resizeTail(Math.max(FIRST_TAIL_BYTES, 2 * filled));
        }
        return tail.length - filled;
    }

    private void resizeTail(int bytes) {
        workspace.reserve(bytes - tail.length);
        tail = Arrays.copyOf(tail, bytes);
    }

    private void writeTail() {
        if (blocks == receipts.length) {
            receipts = Arrays.copyOf(receipts, Math.max(4, 2 * blocks));
        }
        receipts[blocks] = workspace.write(tail);
        blocks++;
        filled = 0;
    }

    /** Writes out the last block, so that a tape that waits its turn holds no memory. Nothing may be added after. */
    public void finish() {
        if (filled > 0) {
            resizeTail(blockBytes);
            writeTail();
        }
        dropTail();
    }

    private void dropTail() {
        workspace.release(tail.length);
        tail = EMPTY;
    }

    /** Leaves its blocks to the workspace's other tapes. It may not be used after. */
    public void discard() {
        while (blocks > 0) {
            workspace.free(receipts[--blocks]);
        }
        dropTail();
    }

    /** The number of entries. */
    public long size() {
        return size;
    }

    /** Where the next entry will start. */
    long position() {
        return length;
    }

    /** The most memory that a reader takes. */
    long readerBytes() {
        return (long) blockBytes + longestEntry;
    }

    public Reader reader() {
        return new Reader();
    }

    /** Reads from the start. It may trail the writer, but then an entry is good only until the next is added. */
    public final class Reader implements Entries {
        private final Entry entry = new Entry();
        private byte[] buffer = EMPTY;
        private int buffered = -1;
        private byte[] joined = EMPTY;
        private long position;

        private Reader() {}

        void seek(long start) {
            position = start;
        }

        @Override
        public @Nullable Entry next() {
            if (position == length) {
                return null;
            }
            int keyBytes = readLength();
            int valueBytes = readLength();
            int count = keyBytes + valueBytes;
            int offset = offset();
            if (count == 0 || count > blockBytes - offset) {
                return entry.view(join(count), 0, keyBytes, valueBytes);
            }
            entry.view(block(), offset, keyBytes, valueBytes);
            position += count;
            return entry;
        }

        private byte[] join(int count) {
            if (joined.length < count) {
                joined = new byte[count];
            }
            for (int done = 0; done < count; ) {
                int part = Math.min(count - done, blockBytes - offset());
                System.arraycopy(block(), offset(), joined, done, part);
                position += part;
                done += part;
            }
            return joined;
        }

        private int readLength() {
            int value = 0;
            for (int shift = 0; ; shift += 7) {
                byte next = block()[offset()];
                position++;
                value |= (next & 0x7F) << shift;
                if (next >= 0) {
                    return value;
                }
            }
        }

        private int offset() {
            return (int) position & (blockBytes - 1);
        }

        private byte[] block() {
            int index = (int) (position >>> blockShift);
            if (index == blocks) {
                return tail;
            }
            if (index != buffered) {
                if (buffer.length == 0) {
                    buffer = new byte[blockBytes];
                }
                workspace.read(receipts[index], buffer);
                buffered = index;
            }
            return buffer;
        }
    }
}
