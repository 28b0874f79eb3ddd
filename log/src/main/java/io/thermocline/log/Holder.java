package io.thermocline.log;

/** Keeps the log from a position onward safe from {@link RedoLog#truncate}. */
public interface Holder extends AutoCloseable {
    /** Lets go of the log below {@code position}, which must not be lower than before. */
    void advance(long position);

    @Override
    void close();
}
