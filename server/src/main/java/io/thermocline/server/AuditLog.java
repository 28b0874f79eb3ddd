package io.thermocline.server;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.thermocline.io.OwnerOnly;
import io.thermocline.io.Sizes;
import io.thermocline.server.query.Witness;
import io.thermocline.sql.SqlException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Who logged in, who was refused, and what they defined: one line of JSON each, in ASCII, so that nothing a client says
 * can end a line or pass for a field. A line is with the operating system before the client is answered.
 */
public final class AuditLog implements AutoCloseable {
    public static final String FILE_NAME = "audit.log";

    private static final long MAX_FILE_BYTES = 32 * Sizes.MIB;
    private static final int OLD_FILES = 9;
    private static final int MAX_FIELD_CHARS = 8192;

    /** Failures cost nothing to make, and could soon push the history out of the files. */
    private static final int MAX_REFUSALS_PER_SECOND = 50;

    /** Who did it. There is no session before the login. */
    public record Actor(
            String address, @Nullable String user, @Nullable Long sessionId) {}

    private final Path file;
    private final InstantSource clock;
    private final long maxFileBytes;
    private @Nullable OutputStream out;
    private long fileBytes;
    private long second;
    private int refusalsInSecond;
    private long unlogged;
    private boolean failing;

    public AuditLog(Path directory, InstantSource clock) throws IOException {
        this(directory, clock, MAX_FILE_BYTES);
    }

    AuditLog(Path directory, InstantSource clock, long maxFileBytes) throws IOException {
        Files.createDirectories(directory, OwnerOnly.directory(directory));
        this.file = directory.resolve(FILE_NAME);
        this.clock = clock;
        this.maxFileBytes = maxFileBytes;
        this.out = open();
    }

    private OutputStream open() throws IOException {
        if (!Files.exists(file)) {
            Files.createFile(file, OwnerOnly.file(file));
        }
        fileBytes = Files.size(file);
        // Not a channel, which an interrupt would close.
        return new FileOutputStream(file.toFile(), true);
    }

    public void login(Actor actor, boolean encrypted) {
        write("login", actor, Map.of("tls", encrypted ? "on" : "off"), null);
    }

    public void refusedLogin(Actor actor, SqlException cause) {
        refusal("login refused", actor, Map.of(), cause);
    }

    private synchronized void refusal(String event, Actor actor, Map<String, String> details, SqlException cause) {
        long now = clock.instant().getEpochSecond();
        refusalsInSecond = now == second ? refusalsInSecond + 1 : 1;
        second = now;
        if (refusalsInSecond > MAX_REFUSALS_PER_SECOND) {
            unlogged++;
        } else {
            write(event, actor, details, cause);
        }
    }

    /** What is done inside a transaction block may yet be rolled back. */
    public Witness witness(Actor actor, BooleanSupplier inBlock) {
        return new Witness() {
            @Override
            public void changed(String statement, @Nullable SqlException failure) {
                Map<String, String> details = new TreeMap<>(Map.of("statement", statement));
                if (inBlock.getAsBoolean()) {
                    details.put("transaction", "open");
                }
                if (failure == null) {
                    write("statement", actor, details, null);
                } else {
                    refusal("statement failed", actor, details, failure);
                }
            }

            @Override
            public void denied(SqlException refusal) {
                refusal("denied", actor, Map.of(), refusal);
            }
        };
    }

    private synchronized void write(
            String event, Actor actor, Map<String, String> details, @Nullable SqlException error) {
        StringBuilder line = new StringBuilder();
        append(line, "time", clock.instant().truncatedTo(ChronoUnit.MILLIS));
        append(line, "event", event);
        append(line, "address", actor.address);
        append(line, "user", actor.user);
        append(line, "session", actor.sessionId);
        details.forEach((name, value) -> append(line, name, value));
        append(line, "sqlstate", error == null ? null : error.state().code());
        append(line, "error", error == null ? null : error.getMessage());
        append(line, "unlogged_before", unlogged == 0 ? null : unlogged);
        try {
            store(line.append("}\n").toString().getBytes(US_ASCII));
            unlogged = 0;
            failing = false;
        } catch (IOException e) {
            // To stop would keep out the administrator who is to make room.
            unlogged++;
            if (!failing) {
                System.getLogger("io.thermocline")
                        .log(System.Logger.Level.ERROR, "cannot write to " + file + ": " + e.getMessage());
            }
            failing = true;
        }
    }

    private static void append(StringBuilder line, String name, @Nullable Object value) {
        if (value == null) {
            return;
        }
        line.append(line.isEmpty() ? "{\"" : ",\"").append(name).append("\":");
        if (value instanceof Long) {
            line.append(value);
            return;
        }
        String text = value.toString();
        line.append('"');
        text.chars()
                .limit(MAX_FIELD_CHARS)
                .forEach(c -> line.append(
                        switch (c) {
                            case '"', '\\' -> "\\" + (char) c;
                            case '\n' -> "\\n";
                            default ->
                                c >= ' ' && c <= '~'
                                        ? String.valueOf((char) c)
                                        : "\\u" + HexFormat.of().toHexDigits((char) c);
                        }));
        line.append(text.length() > MAX_FIELD_CHARS ? "...\"" : "\"");
    }

    private void store(byte[] line) throws IOException {
        if (out != null && fileBytes + line.length > maxFileBytes) {
            close();
            for (int age = OLD_FILES; age > 0; age--) {
                if (Files.exists(aged(age - 1))) {
                    Files.move(aged(age - 1), aged(age), StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
        if (out == null) {
            out = open();
        }
        if (failing) {
            // The last line may be torn.
            out.write('\n');
        }
        out.write(line);
        fileBytes += line.length;
    }

    private Path aged(int age) {
        return age == 0 ? file : file.resolveSibling(FILE_NAME + "." + age);
    }

    @Override
    public synchronized void close() throws IOException {
        OutputStream closing = out;
        out = null;
        if (closing != null) {
            closing.close();
        }
    }
}
