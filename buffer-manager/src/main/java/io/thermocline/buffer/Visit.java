package io.thermocline.buffer;

/** Where a descent stands: a frame, and the version against which to validate what is read there. */
public class Visit {
    protected int frame;
    protected long version;
    long faults;
    /** The cooling ticket of the frame that the last fault filled. */
    int ticket;

    /** How many reads from the page store were made on behalf of this object so far. */
    public final long faults() {
        return faults;
    }

    final void moveTo(int frame, long version) {
        this.frame = frame;
        this.version = version;
    }
}
