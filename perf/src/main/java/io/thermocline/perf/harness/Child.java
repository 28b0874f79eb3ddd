package io.thermocline.perf.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A child JVM's end of {@link Workspace#runChild}. Its task is its one argument and its results are lines of its
 * output; each is a serialized record in Base64, after a prefix.
 */
public final class Child {
    private static final String PREFIX = "bench-message:";

    /** What a child does with its task. */
    public interface Work<T> {
        void run(T task) throws Exception;
    }

    private Child() {}

    /** Does the work and exits. A failure in any thread ends the process at once, as does the parent's death. */
    public static <T> void serve(String[] args, Class<T> taskType, Work<T> work) throws Exception {
        Locale.setDefault(Locale.ROOT);
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            try {
                System.err.print("In thread " + thread.getName() + ": ");
                failure.printStackTrace();
            } finally {
                Runtime.getRuntime().halt(1);
            }
        });
        ProcessHandle.current()
                .parent()
                .ifPresent(parent -> Thread.ofPlatform().daemon().start(() -> {
                    parent.onExit().join();
                    Runtime.getRuntime().halt(1);
                }));
        work.run(decode(args[0], taskType));
        System.exit(0);
    }

    public static void report(Serializable result) {
        System.out.println(encode(result));
    }

    /** What a child makes of one of its parent's requests. */
    public interface Service {
        Serializable answer(Serializable request) throws Exception;
    }

    /** Answers what comes from {@link #send}, until the parent has no more. */
    public static void answerAll(Service service) throws Exception {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, US_ASCII));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            report(service.answer(decode(line, Serializable.class)));
        }
    }

    public static void send(Process child, Serializable request) throws IOException {
        child.outputWriter().append(encode(request)).append('\n').flush();
    }

    /** The child's next result, or null if it has ended. Whatever else it prints goes to {@code output}. */
    public static <T> @Nullable T receive(Process child, Class<T> type, Consumer<String> output) throws IOException {
        for (String line = child.inputReader().readLine();
                line != null;
                line = child.inputReader().readLine()) {
            if (isMessage(line)) {
                return decode(line, type);
            }
            output.accept(line);
        }
        return null;
    }

    static boolean isMessage(String line) {
        return line.startsWith(PREFIX);
    }

    static String encode(Serializable message) {
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return PREFIX + Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    static <T> T decode(String line, Class<T> type) throws IOException {
        byte[] bytes = Base64.getDecoder().decode(line.substring(PREFIX.length()));
        try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return type.cast(in.readObject());
        } catch (ClassNotFoundException e) {
            throw new IOException("parent and child are of different builds", e);
        }
    }
}
