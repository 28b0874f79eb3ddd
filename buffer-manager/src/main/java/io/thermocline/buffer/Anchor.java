package io.thermocline.buffer;

/** The place of a root page's swip, in a frame that is never evicted. That frame's latch guards it. */
public record Anchor(int frame, int offset) {}
