package io.thermocline.sql.syntax;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a script into statements as it is read, so that the script need not fit in memory. A statement ends at a
 * semicolon outside quotes, comments and parentheses. Nothing else is checked: that is left to {@link Parser}.
 */
public final class ScriptReader {
    /**
     * A statement without its semicolon, or a backslash command without its line end.
     *
     * @param line where {@code sql} starts, from 1
     * @param column likewise
     */
    public record Piece(String sql, int line, int column) {}

    private final Reader reader;
    private final char[] buffer = new char[8192];
    private int next;
    private int limit;
    private int line = 1;
    private int column = 1;
    private boolean afterReturn;
    private StringBuilder text = new StringBuilder();
    private boolean complete;

    public ScriptReader(Reader reader) {
        this.reader = reader;
    }

    public static List<Piece> split(String script) {
        return new ScriptReader(new StringReader(script)).readAll();
    }

    /** Whether the text ends after a semicolon or a backslash command, and outside any quote or comment. */
    public static boolean isComplete(String text) {
        ScriptReader script = new ScriptReader(new StringReader(text));
        script.readAll();
        return script.complete;
    }

    private List<Piece> readAll() {
        List<Piece> pieces = new ArrayList<>();
        try {
            for (Piece piece = next(); piece != null; piece = next()) {
                pieces.add(piece);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return pieces;
    }

    /** The next piece that is not empty, or null at the end. It reads no further than it must. */
    public @Nullable Piece next() throws IOException {
        while (peek() != Characters.END) {
            if (text.capacity() > buffer.length) {
                text = new StringBuilder();
            }
            text.setLength(0);
            int startLine = line;
            int startColumn = column;
            if (readPiece()) {
                return new Piece(text.toString().stripTrailing(), startLine, startColumn);
            }
        }
        return null;
    }

    /** Reads a piece, or else one space, comment or semicolon and returns false. */
    private boolean readPiece() throws IOException {
        int c = take();
        if (Characters.isSpace(c) || c == ';') {
            complete |= c == ';';
            return false;
        } else if (c == '\\' || (c == '-' && peek() == '-')) {
            takeLine();
            complete |= c == '\\';
            return c == '\\';
        } else if (c == '/' && peek() == '*') {
            // One that is not closed is a piece, so that the parser reports it.
            boolean closed = takeBlockComment();
            complete &= closed;
            return !closed;
        }
        complete = takeStatement(c);
        return true;
    }

    /** True if it ended with a semicolon. */
    private boolean takeStatement(int first) throws IOException {
        int parentheses = 0;
        boolean backslashes = false;
        for (int c = first; c != Characters.END; c = take()) {
            if (c == ';' && parentheses == 0) {
                text.setLength(text.length() - 1);
                return true;
            } else if (c == '-' && peek() == '-') {
                takeLine();
            } else if (c == '\'') {
                takeQuoted(c, backslashes);
            } else if (!Characters.isSpace(c)) {
                // The E holds for the strings that follow too: they are a doubled quote, or go on on the next line.
                backslashes = (c | 0x20) == 'e' && peek() == '\'';
                parentheses = Math.max(0, parentheses + (c == '(' ? 1 : c == ')' ? -1 : 0));
                takeRestOfToken(c);
            }
        }
        return false;
    }

    private void takeRestOfToken(int first) throws IOException {
        if (first == '"') {
            takeQuoted(first, false);
        } else if (first == '/' && peek() == '*') {
            takeBlockComment();
        } else if (first == '$' && !Characters.isDigit(peek())) {
            takeDollarQuoted();
        } else if (Characters.startsWord(first)) {
            while (Characters.continuesWord(peek())) {
                take();
            }
        }
    }

    private void takeQuoted(int quote, boolean backslashes) throws IOException {
        for (int c = take(); c != quote && c != Characters.END; c = take()) {
            if (backslashes && c == '\\') {
                take();
            }
        }
    }

    private void takeDollarQuoted() throws IOException {
        int start = text.length() - 1;
        while (Characters.continuesTag(peek())) {
            take();
        }
        if (peek() != '$') {
            return;
        }
        take();
        String delimiter = text.substring(start);
        int matched = 0;
        while (matched < delimiter.length() && peek() != Characters.END) {
            int c = take();
            matched = c == delimiter.charAt(matched) ? matched + 1 : c == '$' ? 1 : 0;
        }
    }

    /** The slash has been taken. True if the comment is closed. */
    private boolean takeBlockComment() throws IOException {
        take();
        int open = 1;
        while (open > 0 && peek() != Characters.END) {
            int c = take();
            if ((c == '/' && peek() == '*') || (c == '*' && peek() == '/')) {
                take();
                open += c == '/' ? 1 : -1;
            }
        }
        return open == 0;
    }

    private void takeLine() throws IOException {
        while (peek() != Characters.END && !Characters.isLineEnd(peek())) {
            take();
        }
    }

    private int peek() throws IOException {
        while (next == limit) {
            limit = reader.read(buffer);
            next = 0;
        }
        return limit < 0 ? Characters.END : buffer[next];
    }

    private int take() throws IOException {
        int c = peek();
        if (c == Characters.END) {
            return c;
        }
        if (text.length() > Parser.MAX_TEXT_LENGTH) {
            throw Parser.tooLong();
        }
        next++;
        text.append((char) c);
        if (c == '\r' || (c == '\n' && !afterReturn)) {
            line++;
        }
        column = Characters.isLineEnd(c) ? 1 : column + 1;
        afterReturn = c == '\r';
        return c;
    }

    /** The lines that follow a {@code COPY ... FROM STDIN}, from the one after its semicolon. Read no further than need be. */
    public Reader inlineData() throws IOException {
        takeLine();
        if (take() == '\r' && peek() == '\n') {
            take();
        }
        return new Reader() {
            @Override
            public int read(char[] target, int offset, int length) throws IOException {
                text.setLength(0);
                int count = 0;
                for (int c = 0; count < length && c != '\n' && peek() != Characters.END; count++) {
                    c = take();
                    target[offset + count] = (char) c;
                }
                return count == 0 && length > 0 ? -1 : count;
            }

            @Override
            public void close() {}
        };
    }
}
