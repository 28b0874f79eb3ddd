package io.thermocline.buffer;

/** The values of a frame's state byte. The package's description has the diagram. */
final class FrameState {
    static final int FREE = 0;
    static final int LOADING = 1;
    static final int SWIZZLED = 2;
    static final int COOLING = 3;
    /** Cooling, but the queue had no room for it. It joins when a random pick meets it. */
    static final int STRAY = 4;
    /** Empty, and beyond the pool's capacity. */
    static final int RETIRED = 5;

    private FrameState() {}
}
