package io.thermocline.transaction;

/** What transactions ask of whoever looks after the disk's space. It is called outside the gate. */
public interface Room {
    Room UNLIMITED = new Room() {
        @Override
        public void paceCleanUp() {}

        @Override
        public void admitToLog(boolean awaitsSync) {}
    };

    /** Comes before each step of a rollback or of the purger. It may make room first, but never refuses for lack of it. */
    void paceCleanUp();

    /** Refuses a record that the log could not store, while its transaction can still be rolled back. */
    void admitToLog(boolean awaitsSync);
}
