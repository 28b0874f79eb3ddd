package io.thermocline.server.rig;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A fresh server for each test, and one client that has logged in. */
public abstract class WithServer {
    @TempDir
    protected Path directory;

    protected TestServer server;
    protected RawClient client;

    @BeforeEach
    void start() throws IOException {
        server = new TestServer(directory.resolve("db"));
        client = server.login();
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
        server.close();
    }
}
