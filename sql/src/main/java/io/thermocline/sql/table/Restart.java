package io.thermocline.sql.table;

/** Not a failure: the statement must be undone and run again, because what it was based on has changed. */
public final class Restart extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Restart() {
        super(null, null, false, false);
    }
}
