package io.thermocline.sql.session;

import java.util.Map;

/** Whoever is at the other end of a session that a server has opened. */
public interface Client {
    /** Where it connects from. */
    String address();

    /** The settings that describe the server and the connection, such as {@code port}. */
    Map<String, String> settings();

    /** Throws if it has gone. A running statement asks very often. */
    void requirePresent();

    /** Ends the connection, as {@code pg_terminate_backend} asks. Any thread may call it. */
    void terminate();
}
