package io.thermocline.log;

/** Keeps the log from a position onward safe from {@link RedoLog#truncate}. */
public interface Holder extends AutoCloseable {
    /** Lets go of the log below {@code position}, which must not be lower than before. */
    void advance(long position);

    @Override
    void close();

    /** The limit of a holder that can do without its log. Called during a truncation, so it must not wait. */
    interface Cap {
        /** How large the files may be that no holder without a cap needs. */
        long maxBytes();

        /** The holder has been closed. */
        void passed();
    }
}
