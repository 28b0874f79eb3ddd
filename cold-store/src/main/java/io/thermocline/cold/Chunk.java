package io.thermocline.cold;

import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The directory entries of 508 consecutive pages: that many {@link Location}s, as longs. With a checksum they fill one
 * page of LMDB, or one block of the {@link ScratchFile}. Guarded by the state lock.
 */
final class Chunk {
    static final int ENTRIES = 508;
    static final int BYTES = ENTRIES * Long.BYTES;

    /** Where the entries are while no frame holds them. */
    enum Home {
        /** They are all {@link Location#NONE}. */
        NOWHERE,
        CONTROL_STORE,
        SCRATCH_FILE
    }

    final int space;
    final int index;

    @Nullable
    MemorySegment frame;

    Home home;
    int scratchBlock = ScratchFile.NO_BLOCK;

    /** The frame is newer than the home. */
    boolean dirty;

    /** A thread is reading or writing it, without the lock. */
    boolean busy;

    boolean referenced;

    /** Its free numbers are known to {@link PageNumbers}. */
    boolean examined;

    /** How many of its pages were stored in the version last given to the control store. */
    int storedPages;

    /** The checkpoint that this version was for; 0 if that was before the opening. */
    long storedIn;

    Chunk(int space, int index, int storedPages) {
        this.space = space;
        this.index = index;
        this.storedPages = storedPages;
        this.home = storedPages == 0 ? Home.NOWHERE : Home.CONTROL_STORE;
    }

    static long indexOf(long pageId) {
        return Math.floorDiv(PageId.number(pageId) - 1, ENTRIES);
    }

    static int slotOf(long pageId) {
        return Math.floorMod(PageId.number(pageId) - 1, ENTRIES);
    }

    static long pageNumber(int index, int slot) {
        return (long) index * ENTRIES + slot + 1;
    }

    static long get(MemorySegment entries, int slot) {
        return entries.getAtIndex(Layouts.LONG, slot);
    }

    static void set(MemorySegment entries, int slot, long location) {
        entries.setAtIndex(Layouts.LONG, slot, location);
    }

    static java.util.BitSet emptySlots(MemorySegment entries) {
        var empty = new BitSet(ENTRIES);
        for (int slot = 0; slot < ENTRIES; slot++) {
            empty.set(slot, get(entries, slot) == Location.NONE);
        }
        return empty;
    }

    long key() {
        return ControlKey.chunk(space, index);
    }
}
