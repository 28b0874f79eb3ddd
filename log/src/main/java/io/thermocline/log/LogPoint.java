package io.thermocline.log;

/** A position between two records, and the number of the last commit before it. */
public record LogPoint(long position, long commitNumber) {
    /** Where the log of a new database begins. The first commit has the number 1. */
    public static final LogPoint START = new LogPoint(0, 0);
}
