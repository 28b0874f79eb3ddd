package io.thermocline.buffer;

import java.lang.foreign.MemorySegment;

/** The little that the pool must know about the contents of a page. */
public interface PageFormat {
    /** The number of swips in the page: none in a leaf. */
    int childCount(MemorySegment memory, long page);

    /** Where in the page a child's swip lies. */
    int swipOffset(MemorySegment memory, long page, int child);

    /** Squeezes the unused space out of a copy of a page, and returns the length of what is left. */
    int pack(byte[] page);

    /** Undoes {@link #pack} in place. The bytes may be anything, and it returns whether they are a page. */
    boolean unpack(MemorySegment memory, long page, int packedLength);
}
