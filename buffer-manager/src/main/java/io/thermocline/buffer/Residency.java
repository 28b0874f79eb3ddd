package io.thermocline.buffer;

/** How firmly the pool holds on to a tree's pages. */
public enum Residency {
    /** Never written, and so never evicted. */
    VOLATILE,
    /** Evicted only if the pool is too small for the memory tablespaces that it finds at restart. */
    PINNED,
    /** The hot tier, which shrinks by demoting rows. Evicted only when that falls behind. */
    HOT,
    /** Evicted as memory is needed, leaves before inner pages. */
    COLD
}
