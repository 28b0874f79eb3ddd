package io.thermocline.cold;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** A new image of a page, or its removal, on the way to the directory. */
final class Change {
    final long pageId;
    final long epoch;

    /** The kind of segment that the image goes to, or null for a removal. */
    final Segment.@Nullable Kind kind;

    final MemorySegment image;

    /** For the cleaner's copy, the location that the page must still have. Otherwise {@link Location#NONE}. */
    final long origin;

    /** The image as it is to be stored. */
    MemorySegment stored;

    boolean compressed;

    /** Where the image was written, once it has been. */
    long location = Location.NONE;

    /** It has reached the directory, or a later change of the same epoch has made it needless. */
    boolean done;

    Change(long pageId, long epoch, Segment.@Nullable Kind kind, MemorySegment image, long origin) {
        this.pageId = pageId;
        this.epoch = epoch;
        this.kind = kind;
        this.image = image;
        this.stored = image;
        this.origin = origin;
    }

    static Change removal(long pageId, long epoch) {
        return new Change(pageId, epoch, null, MemorySegment.NULL, Location.NONE);
    }

    boolean isRemoval() {
        return kind == null;
    }

    boolean needsWrite() {
        return !done && !isRemoval() && location == Location.NONE;
    }

    /** Makes {@link #stored} smaller, if it can. */
    void compress() {
        MemorySegment block = compressed ? null : Lz4.compress(image);
        if (block != null) {
            stored = block;
            compressed = true;
        }
    }

    int storedLength() {
        return (int) stored.byteSize();
    }

    int length() {
        return (int) image.byteSize();
    }
}
