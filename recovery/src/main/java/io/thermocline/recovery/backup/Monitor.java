package io.thermocline.recovery.backup;

/** Follows a backup or a restore, on its thread. It may throw from {@link #phase} or {@link #advance} to cancel. */
public interface Monitor {
    /** For a caller who cannot be told. */
    Monitor LOGGING = message -> System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, message);

    /** Begins a part of the work, named in lower case. Its size is 0 if that is not known. */
    default void phase(String name, long totalBytes) {}

    default void advance(long bytes) {}

    /** Tells of something that the user should know, and that does not make the work fail. */
    void notice(String message);
}
