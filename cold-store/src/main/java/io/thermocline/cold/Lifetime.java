package io.thermocline.cold;

/** How soon a page image is likely to be replaced. Images of like lifetime share segments. */
public enum Lifetime {
    /** Likely to be written again by the next checkpoint. */
    SHORT,
    LONG
}
