package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and prints arrays, as in <code>{1,NULL,"a b"}</code>. */
final class ArrayText {
    private static final Pattern BOUNDS = Pattern.compile("\\[(?:([+-]?[0-9]{1,9}):)?([+-]?[0-9]{1,9})]\\s*+(=|\\[)");

    private final String text;
    private int position;

    private ArrayText(String text) {
        this.text = text;
    }

    static List<@Nullable Object> parse(String text, Function<String, Object> parseElement) {
        List<@Nullable Object> array = new ArrayList<>();
        for (String element : new ArrayText(text).literal()) {
            array.add(element == null ? null : parseElement.apply(element));
        }
        return Collections.unmodifiableList(array);
    }

    private List<@Nullable String> literal() {
        int statedSize = bounds();
        if (!accept('{')) {
            throw malformed("Array value must start with \"{\" or dimension information.");
        }
        if (accept('{')) {
            throw multidimensional();
        }
        List<@Nullable String> elements = new ArrayList<>();
        if (!accept('}')) {
            do {
                ArrayLimit.check(elements.size() + 1L);
                elements.add(accept('"') ? quoted() : unquoted());
            } while (accept(','));
            if (!accept('}')) {
                throw malformed(position == text.length() ? "Unexpected end of input." : "Unexpected array element.");
            }
        }
        skipSpace();
        if (position < text.length()) {
            throw malformed("Junk after closing right brace.");
        }
        if (statedSize >= 0 && statedSize != elements.size()) {
            throw malformed("Specified array dimensions do not match array contents.");
        }
        return elements;
    }

    /** Reads a leading {@code [1:n]=} and returns n, or -1 if there is none. */
    private int bounds() {
        skipSpace();
        Matcher bounds = BOUNDS.matcher(text).region(position, text.length());
        if (!bounds.lookingAt()) {
            return -1;
        }
        if (bounds.group(3).equals("[")) {
            throw multidimensional();
        }
        if (bounds.group(1) != null && Integer.parseInt(bounds.group(1)) != 1) {
            throw SqlException.unsupported("an array whose lower bound is not 1");
        }
        int size = Integer.parseInt(bounds.group(2));
        if (size < 1) {
            throw new SqlException(SqlState.ARRAY_SUBSCRIPT_ERROR, "upper bound cannot be less than lower bound");
        }
        position = bounds.end();
        return size;
    }

    private String quoted() {
        StringBuilder element = new StringBuilder();
        for (char c = next(); c != '"'; c = next()) {
            element.append(c == '\\' ? next() : c);
        }
        return element.toString();
    }

    private @Nullable String unquoted() {
        StringBuilder element = new StringBuilder();
        int length = 0;
        boolean escaped = false;
        char c = next();
        for (; c != ',' && c != '}' && c != '{'; c = next()) {
            if (c == '"') {
                throw malformed("Unexpected array element.");
            }
            escaped |= c == '\\';
            element.append(c == '\\' ? next() : c);
            if (!Texts.isSpace(c)) {
                length = element.length();
            }
        }
        if (length == 0 || c == '{') {
            throw malformed("Unexpected \"" + c + "\" character.");
        }
        position--;
        String trimmed = element.substring(0, length);
        return !escaped && trimmed.equalsIgnoreCase("NULL") ? null : trimmed;
    }

    private char next() {
        if (position == text.length()) {
            throw malformed("Unexpected end of input.");
        }
        return text.charAt(position++);
    }

    private boolean accept(char c) {
        skipSpace();
        boolean found = position < text.length() && text.charAt(position) == c;
        if (found) {
            position++;
        }
        return found;
    }

    private void skipSpace() {
        while (position < text.length() && Texts.isSpace(text.charAt(position))) {
            position++;
        }
    }

    private SqlException malformed(String detail) {
        return new SqlException(SqlState.INVALID_TEXT_REPRESENTATION, "malformed array literal: \"" + text + "\"")
                .withDetail(detail);
    }

    private static SqlException multidimensional() {
        return SqlException.unsupported("an array of more than one dimension");
    }

    static String format(List<?> array, Function<Object, String> formatElement) {
        StringJoiner out = new StringJoiner(",", "{", "}");
        for (Object element : array) {
            out.add(element == null ? "NULL" : quote(formatElement.apply(element)));
            Texts.checkLength(out.length());
        }
        return out.toString();
    }

    private static String quote(String element) {
        boolean plain = !element.isEmpty()
                && !element.equalsIgnoreCase("NULL")
                && element.chars().noneMatch(c -> Texts.isSpace(c) || "{},\"\\".indexOf(c) >= 0);
        return plain ? element : '"' + element.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
