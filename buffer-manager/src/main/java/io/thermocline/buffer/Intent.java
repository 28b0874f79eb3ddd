package io.thermocline.buffer;

/** Why a page is wanted, which decides what a fault does with it. */
public enum Intent {
    /** A cold leaf starts in the cooling queue, and is swizzled if it is touched again. */
    READ,
    /** The same, for a change within the leaf. Reading a row and writing it back is one touch. */
    WRITE,
    /** The page is always swizzled, since its parent is to change with it. */
    RESHAPE,
    /** A cold leaf stays in the cooling queue, so that a long scan displaces only its own pages. */
    SCAN
}
