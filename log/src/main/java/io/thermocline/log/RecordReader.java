package io.thermocline.log;

import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;

/** Reads the records of one file in order, as far as its sectors are sound and follow on from one another. */
final class RecordReader {
    private final DiskFile file;
    private final FileHeader header;
    private final MemorySegment window;
    private final Sector sector = new Sector();
    private long windowOffset;
    private int windowBytes;

    /** The next byte to read. */
    private long position;

    /** The end of the unbroken payload seen so far. */
    private long soundEnd;

    private long highestSynced;

    RecordReader(DiskFile file, FileHeader header, MemorySegment window, long from) {
        this.file = file;
        this.header = header;
        this.window = window;
        position = from;
        // One byte early, to notice a file that ends before the place where reading is to begin.
        soundEnd = header.sectorStart(Math.max(header.start(), from - 1));
        highestSynced = header.start();
    }

    /** Puts the next record at the start of {@code record}, and returns its length, or 0 if it is not all there. */
    int next(byte[] record) throws MalformedRecordException {
        if (!read(record, 0, RecordHeader.FRAME_BYTES)) {
            return 0;
        }
        int length = RecordHeader.checkedRecordBytes(record);
        return read(record, RecordHeader.FRAME_BYTES, length) ? length : 0;
    }

    private boolean read(byte[] target, int from, int to) {
        for (int at = from; at < to; ) {
            while (position >= soundEnd) {
                // A sector that is not full ends the stream, whatever a torn write left behind it.
                if (header.sectorStart(soundEnd) != soundEnd || !load(soundEnd)) {
                    return false;
                }
                soundEnd += sector.used();
            }
            int length = (int) Math.min(to - at, soundEnd - position);
            sector.copyPayload((int) (position - header.sectorStart(position)), target, at, length);
            position += length;
            at += length;
        }
        return true;
    }

    private boolean load(long start) {
        long offset = header.sectorOffset(start);
        if (offset < windowOffset || offset >= windowOffset + windowBytes) {
            windowOffset = header.blockOffset(start);
            windowBytes = file.read(windowOffset, window);
        }
        if (offset + Sector.BYTES > windowOffset + windowBytes
                || !sector.load(window, offset - windowOffset, header, start)) {
            return false;
        }
        highestSynced = Math.max(highestSynced, sector.synced());
        return true;
    }

    /** Once {@link #next} has returned 0, the position of the first byte that is missing. */
    long soundEnd() {
        return soundEnd;
    }

    /** Ends the reading with a search of the rest of the file for the highest position recorded as synced. */
    long findHighestSynced() {
        long end = header.positionAtSize(file.size());
        for (long start = header.sectorStart(soundEnd); start < end; start += Sector.PAYLOAD_BYTES) {
            load(start);
        }
        return highestSynced;
    }
}
