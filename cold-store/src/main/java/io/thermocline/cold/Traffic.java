package io.thermocline.cold;

import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.LongAdder;

/** Counts the store's I/O. */
final class Traffic {
    final LongAdder pageReads = new LongAdder();
    final LongAdder cleanerReads = new LongAdder();
    final LongAdder directoryReads = new LongAdder();
    final LongAdder bytesRead = new LongAdder();
    final LongAdder bytesWritten = new LongAdder();

    int read(DiskFile file, long position, MemorySegment buffer, LongAdder purpose) {
        purpose.increment();
        int count = file.read(position, buffer);
        bytesRead.add(count);
        return count;
    }

    void write(DiskFile file, long position, MemorySegment buffer) {
        file.write(position, buffer);
        bytesWritten.add(buffer.byteSize());
    }
}
