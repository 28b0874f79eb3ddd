package io.thermocline.recovery.check;

/** What a finding is about. Stores and spaces get their names only once the catalog has been read, if it can be. */
public sealed interface Subject {
    Subject DATABASE = new Named("the database");
    Subject CONTROL = new Named("the control store");
    Subject LOG = new Named("the log");
    Subject UNDO = new Named("the undo log");
    Subject BACKLOG = new Named("the changes that wait for a tablespace");

    /** What to call it if nothing has named it. */
    String fallback();

    record Named(String fallback) implements Subject {}

    record OfStore(int id) implements Subject {
        @Override
        public String fallback() {
            return "store " + id;
        }
    }

    record OfSpace(int id) implements Subject {
        @Override
        public String fallback() {
            return id == 0 ? "the system's pages" : "space " + id;
        }
    }
}
