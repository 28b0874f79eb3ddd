package io.thermocline.buffer;

/** Why a page is wanted, which decides what a fault does with it. */
public enum Intent {
    /** A cold leaf starts in the cooling queue, and is swizzled if it is touched again. */
    READ,
    /** The page is always swizzled. */
    WRITE,
    /** A cold leaf stays in the cooling queue, so that a long scan displaces only its own pages. */
    SCAN
}
