package io.thermocline.cold;

import java.lang.foreign.MemorySegment;

/**
 * Where the buffer pool keeps page images. Safe for many threads; the pool orders the calls that concern one page.
 *
 * <p>Each change belongs to an <i>epoch</i>: the number of the checkpoint that will first hold it. While checkpoint
 * {@code n} is being written, changes of epochs {@code n} and {@code n + 1} arrive mixed, but for any one page in order.
 *
 * <p>Methods marked <i>immediate</i> are called under page latches. They do no I/O and wait for none.
 */
public interface PageStore {
    /** The longest image. With its stored header it fills one disk block. */
    int MAX_IMAGE_BYTES = 4072;

    /** Returns an unused page id. The page is either staged or freed within the current epoch. Immediate. */
    long allocate(int space);

    /**
     * Copies a page's new image into the write buffer, from where {@link #read} serves it at once. Immediate.
     *
     * @return false if the buffer is full: call {@link #flush} and try again
     */
    boolean tryStage(long pageId, long epoch, Lifetime lifetime, byte[] image, int length);

    /** Gives up a page, whether or not it was ever staged. Immediate, and never refused. */
    void free(long pageId, long epoch);

    /** Whether {@link #tryStage} would be refused now. Immediate. */
    boolean isFull();

    /** Lends the write buffer a little more room while it cannot be written, and returns false if there is no more. */
    default boolean tryStretch() {
        return false;
    }

    /** Writes out buffered images, without a sync, so that there is room for more. A failure loses none of them. */
    void flush();

    /**
     * Copies the page's newest image to {@code target} and returns its length.
     *
     * @throws io.thermocline.io.DamageException if it is missing or fails its checksum
     */
    int read(long pageId, MemorySegment target, long offset);
}
