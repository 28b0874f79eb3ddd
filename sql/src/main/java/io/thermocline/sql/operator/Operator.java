package io.thermocline.sql.operator;

/**
 * A running {@link Plan}. It may be opened again and again: for each outer row, and for each run of the statement.
 *
 * <p>The slots of a row stay as they are until the next call. An operator relies on that for its inputs, and so writes
 * to an input's slots only when that input has ended.
 */
public interface Operator {
    /** Starts from the first row. Outer slots that it reads keep their values until it is closed. */
    void open();

    /** Puts the next row in the slots. Once it has returned false, it is not called again before {@link #open}. */
    boolean next();

    /** Ends a pass, at any point, even after a failure or without an opening. It does not fail. */
    void close();
}
