package io.thermocline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.cli.text.Display;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;

/**
 * The standard streams. Output is UTF-8 whatever the locale, and fails aloud, which {@code System.out} does not.
 *
 * @param isTerminal whether a person is at the other end of a stream
 */
public record Streams(InputStream in, Writer out, PrintWriter err, Predicate<SystemStream> isTerminal) {
    /** In place of a file's name. */
    public static final Path STANDARD = Path.of("-");

    static Streams system() {
        return new Streams(
                System.in,
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                Streams::isSystemTerminal);
    }

    private static boolean isSystemTerminal(SystemStream stream) {
        try {
            return TerminalProvider.load("ffm").isSystemStream(stream);
        } catch (IOException | LinkageError _) {
            return false;
        }
    }

    /** A file, or standard input. */
    public InputStream open(Path file) throws IOException {
        if (file.equals(STANDARD)) {
            return in;
        }
        requireReadable(file);
        // Unlike a channel's stream, this one can say what is available in a pipe.
        return new FileInputStream(file.toFile());
    }

    public static void requireReadable(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new CommandException(file + " is a directory");
        }
        file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
    }

    /** What messages call a file that is read. */
    public static String nameOf(Path file) {
        return file.equals(STANDARD) ? "standard input" : file.toString();
    }

    /** Tells of a guess, or of something that was left out. */
    public void note(String text) {
        err.println("Note: " + Display.printable(text) + ".");
    }
}
