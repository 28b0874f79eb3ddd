package io.thermocline.io;

/** Background work, cut into short steps. */
@FunctionalInterface
public interface Job {
    /** Does a bounded piece of work, and returns whether more is waiting. */
    boolean step();
}
