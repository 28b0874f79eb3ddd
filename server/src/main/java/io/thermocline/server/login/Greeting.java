package io.thermocline.server.login;

import java.util.List;
import java.util.Map;

/** What a client opens with, once encryption is settled. */
public sealed interface Greeting {
    record Cancel(int sessionId, int secret) implements Greeting {}

    /** The settings are in the order in which they are to be applied. */
    record Startup(String user, String database, List<Map.Entry<String, String>> settings) implements Greeting {}
}
