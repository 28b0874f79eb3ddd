package io.thermocline.cli;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.thermocline.cli.text.Display;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.ScriptReader.Piece;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An error as it is printed.
 *
 * <pre>
 * ERROR 42703: column "nme" does not exist
 * LINE 1: select nme from t
 *                ^
 * Hint: Perhaps you meant "name".
 * </pre>
 */
public final class ErrorText {
    private static final int CHARS_BEFORE_CARET = 60;
    private static final int CHARS_AFTER_CARET = 40;

    /** A message may quote a value of any size. */
    private static final int MAX_MESSAGE_CHARS = 1000;

    private static final Pattern LOOKALIKE = Pattern.compile("[\\w.]*+([\u00A0\u202F\u200B\u3000\uFEFF‘’“”])");

    private ErrorText() {}

    /** Each line is ended. */
    public static String of(SqlException error) {
        return headline(error) + advice(error);
    }

    /** With the place in the statement, if the error has one. */
    public static String of(SqlException error, Piece statement) {
        if (error.position() == SqlException.NO_POSITION) {
            return of(error);
        }
        int at = Math.min(error.position(), statement.sql().length());
        String lookalike = error.state().code().startsWith("42") ? lookalike(statement.sql(), at) : null;
        return headline(error) + place(statement, at) + advice(error) + labelled("Hint", lookalike);
    }

    /** The line of the script that an error is on: its own, or else the statement's first. */
    public static int lineOf(SqlException error, Piece statement) {
        return lineAt(statement, error.position());
    }

    /** What went wrong with a file, without Java's class names. */
    public static String of(IOException failure) {
        return Display.printable(
                switch (failure) {
                    case NoSuchFileException missing -> missing.getFile() + ": no such file or directory";
                    case AccessDeniedException denied -> denied.getFile() + ": permission denied";
                    default -> requireNonNullElse(failure.getMessage(), failure.toString());
                });
    }

    private static String headline(SqlException error) {
        return labelled("ERROR " + error.state().code(), error.getMessage());
    }

    private static String advice(SqlException error) {
        return labelled("Detail", error.detail())
                + labelled("Hint", error.hint())
                + labelled("Context", error.context());
    }

    private static String labelled(String label, @Nullable String text) {
        if (text == null) {
            return "";
        }
        return Display.clip(text, MAX_MESSAGE_CHARS)
                .lines()
                .map(Display::printable)
                .collect(joining("\n", label + ": ", "\n"));
    }

    private static int lineAt(Piece statement, int position) {
        String before = statement
                .sql()
                .substring(0, Math.clamp(position, 0, statement.sql().length()));
        return statement.line() + (int) (before + ".").lines().count() - 1;
    }

    /** Web pages and word processors leave characters that pass for spaces and quotes, but are letters to SQL. */
    private static @Nullable String lookalike(String sql, int at) {
        Matcher found = LOOKALIKE.matcher(sql).region(at, sql.length());
        if (!found.lookingAt()) {
            return null;
        }
        char c = found.group(1).charAt(0);
        return "The text has U+%04X, %s. Type a plain space or quote in its place."
                .formatted((int) c, Character.getName(c).toLowerCase(Locale.ROOT));
    }

    private static String place(Piece statement, int at) {
        String sql = statement.sql();
        int start = Math.max(sql.lastIndexOf('\n', at - 1), sql.lastIndexOf('\r', at - 1)) + 1;
        int from = Math.max(start, at - CHARS_BEFORE_CARET);
        if (from > start && Character.isLowSurrogate(sql.charAt(from))) {
            from++;
        }
        String before =
                "LINE " + lineAt(statement, at) + ": " + (from > start ? "..." : "") + shown(sql.substring(from, at));
        String after = Display.clip(sql.substring(at).lines().findFirst().orElse(""), CHARS_AFTER_CARET);
        return before + shown(after) + "\n" + " ".repeat(Display.width(before)) + "^\n";
    }

    private static String shown(String text) {
        return Display.printable(text.replace('\t', ' '));
    }
}
