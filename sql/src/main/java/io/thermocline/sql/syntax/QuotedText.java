package io.thermocline.sql.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;

/** Reads one string or quoted name, in any of PostgreSQL's spellings, and gives its value. */
final class QuotedText {
    private final String sql;
    private final int start;
    private int position;

    /** {@code start} is the position of the opening quote, or of the letters before it. */
    QuotedText(String sql, int start) {
        this.sql = sql;
        this.start = start;
    }

    /** The position after what was read. */
    int end() {
        return position;
    }

    /** {@code 'it''s'}. */
    String plain() {
        return undouble('\'', "unterminated quoted string");
    }

    /** {@code "a ""b"""}. */
    String name() {
        return undouble('"', "unterminated quoted identifier");
    }

    private String undouble(char quote, String unterminated) {
        position = sql.indexOf(quote, start) + 1;
        StringBuilder earlier = null;
        while (true) {
            int from = position;
            int close = sql.indexOf(quote, from);
            if (close < 0) {
                throw error(unterminated);
            }
            position = close + 1;
            boolean doubled = Characters.at(sql, position) == quote;
            if (doubled) {
                position++;
            } else if (quote == '"' || !skipToContinuation()) {
                return earlier == null
                        ? sql.substring(from, close)
                        : earlier.append(sql, from, close).toString();
            }
            earlier = (earlier == null ? new StringBuilder() : earlier).append(sql, from, doubled ? close + 1 : close);
        }
    }

    /** Strings with only space and a line end between them are one. */
    private boolean skipToContinuation() {
        boolean newLine = false;
        int index = position;
        while (Characters.isSpace(Characters.at(sql, index)) || sql.startsWith("--", index)) {
            newLine |= Characters.isLineEnd(sql.charAt(index));
            index = sql.charAt(index) == '-' ? Tokenizer.lineEnd(sql, index) : index + 1;
        }
        if (newLine && Characters.at(sql, index) == '\'') {
            position = index + 1;
            return true;
        }
        return false;
    }

    /** {@code $tag$it's$tag$}. */
    String dollar() {
        int tagEnd = start + 1;
        while (Characters.continuesTag(Characters.at(sql, tagEnd))) {
            tagEnd++;
        }
        if (Characters.at(sql, tagEnd) != '$') {
            throw SyntaxErrors.near(SyntaxErrors.PLAIN, sql, start, start + 1);
        }
        String delimiter = sql.substring(start, tagEnd + 1);
        int close = sql.indexOf(delimiter, tagEnd + 1);
        if (close < 0) {
            throw error("unterminated dollar-quoted string");
        }
        position = close + delimiter.length();
        return sql.substring(tagEnd + 1, close);
    }

    /** {@code E'it\'s'}. */
    String escaped() {
        position = start + 2;
        StringBuilder value = new StringBuilder();
        while (true) {
            int c = next();
            if (c == '\\') {
                backslashEscape(value);
            } else if (c != '\'') {
                value.append((char) c);
            } else if (Characters.at(sql, position) == '\'') {
                value.append((char) next());
            } else if (!skipToContinuation()) {
                return paired(value);
            }
        }
    }

    private int next() {
        if (position == sql.length()) {
            throw error("unterminated quoted string");
        }
        return sql.charAt(position++);
    }

    private void backslashEscape(StringBuilder value) {
        if (isByteEscape(position - 1)) {
            position--;
            value.append(bytes());
            return;
        }
        int c = next();
        switch (c) {
            case 'b' -> value.append('\b');
            case 'f' -> value.append('\f');
            case 'n' -> value.append('\n');
            case 'r' -> value.append('\r');
            case 't' -> value.append('\t');
            case 'u', 'U' -> {
                int digits = c == 'u' ? 4 : 8;
                value.appendCodePoint(codePoint(sql, position, digits, SqlState.INVALID_ESCAPE_SEQUENCE));
                position += digits;
            }
            default -> value.append((char) c);
        }
    }

    private boolean isByteEscape(int index) {
        return Characters.at(sql, index) == '\\'
                && (digit(sql, index + 1, 8) >= 0
                        || (Characters.at(sql, index + 1) == 'x' && digit(sql, index + 2, 16) >= 0));
    }

    /** A run of octal and hexadecimal escapes, which together must be UTF-8. */
    private CharSequence bytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        while (isByteEscape(position)) {
            int radix = sql.charAt(position + 1) == 'x' ? 16 : 8;
            int limit = position + 4;
            int value = 0;
            for (position += radix == 16 ? 2 : 1; position < limit && digit(sql, position, radix) >= 0; position++) {
                value = value * radix + digit(sql, position, radix);
            }
            bytes.write(value);
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.toByteArray()));
        } catch (CharacterCodingException _) {
            throw new SqlException(SqlState.INVALID_CHARACTER, "invalid byte sequence for encoding \"UTF8\"");
        }
    }

    /** {@code U&'d\0061t\+000061'} or the same in double quotes, perhaps with {@code UESCAPE '!'}. */
    String unicode() {
        String raw = sql.charAt(start + 2) == '"' ? name() : plain();
        char escape = escapeCharacter();
        StringBuilder value = new StringBuilder();
        int index = 0;
        while (index < raw.length()) {
            char c = raw.charAt(index++);
            if (c != escape) {
                value.append(c);
            } else if (Characters.at(raw, index) == escape) {
                value.append(raw.charAt(index++));
            } else {
                boolean wide = Characters.at(raw, index) == '+';
                value.appendCodePoint(codePoint(raw, wide ? index + 1 : index, wide ? 6 : 4, SqlState.SYNTAX_ERROR));
                index += wide ? 7 : 4;
            }
        }
        return paired(value);
    }

    private char escapeCharacter() {
        int word = skipBlanks(position);
        if (!sql.regionMatches(true, word, "uescape", 0, 7) || Characters.continuesWord(Characters.at(sql, word + 7))) {
            return '\\';
        }
        int quote = skipBlanks(word + 7);
        int c = Characters.at(sql, quote + 1);
        if (Characters.at(sql, quote) != '\''
                || Characters.at(sql, quote + 2) != '\''
                || HexFormat.isHexDigit(c)
                || Characters.isSpace(c)
                || "+'\"".indexOf(c) >= 0) {
            throw SyntaxErrors.near("invalid Unicode escape character", sql, quote, quote + 3);
        }
        position = quote + 3;
        return (char) c;
    }

    private int skipBlanks(int from) {
        int index = from;
        while (Characters.isSpace(Characters.at(sql, index))) {
            index++;
        }
        return index;
    }

    private static int codePoint(String text, int from, int digits, SqlState malformed) {
        long value = 0;
        for (int i = from; i < from + digits; i++) {
            if (digit(text, i, 16) < 0) {
                throw new SqlException(malformed, "invalid Unicode escape");
            }
            value = value * 16 + digit(text, i, 16);
        }
        if (value == 0 || value > Character.MAX_CODE_POINT) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "invalid Unicode escape value");
        }
        return (int) value;
    }

    private static int digit(String text, int index, int radix) {
        int c = Characters.at(text, index);
        return HexFormat.isHexDigit(c) ? Character.digit(c, radix) : -1;
    }

    private static String paired(StringBuilder value) {
        if (value.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "invalid Unicode surrogate pair");
        }
        return value.toString();
    }

    private SqlException error(String problem) {
        return SyntaxErrors.near(problem, sql, start, sql.length());
    }
}
