package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Turns PostgreSQL's "advanced regular expressions" into those of {@link Pattern}. The two look alike, but differ in
 * escapes, brackets, anchors and what is an error, so every item is read and written anew and none passes unread.
 */
final class RegexTranslator {
    private static final int MAX_LENGTH = 100_000;
    private static final int MAX_DEPTH = 100;
    private static final int MAX_REPETITIONS = 255;
    private static final String WORD = "[\\p{Alnum}_]";
    private static final String WORD_START = "(?<!" + WORD + ")(?=" + WORD + ")";
    private static final String WORD_END = "(?<=" + WORD + ")(?!" + WORD + ")";
    private static final Pattern OPTIONS = Pattern.compile("\\(\\?([a-z]+)\\)");
    private static final Pattern BOUND = Pattern.compile("(\\d{1,9})(?:,(\\d{1,9})?)?}");

    private final String source;
    private final StringBuilder out = new StringBuilder();
    /** For each open parenthesis, whether a quantifier may follow its group. */
    private final Deque<Boolean> open = new ArrayDeque<>();

    private int at;
    private int groups;
    private boolean repeatable;

    private boolean ignoreCase;
    private boolean literal;
    private boolean expanded;
    private boolean newlineStops;
    private boolean newlineAnchors;

    private RegexTranslator(String source) {
        this.source = source;
    }

    static Pattern compile(String source, String flags) {
        if (source.length() > MAX_LENGTH) {
            throw invalid("regular expression is too complex");
        }
        RegexTranslator translator = new RegexTranslator(source);
        for (int flag : flags.codePoints().toArray()) {
            if (flag != 'g' && !translator.setOption(flag)) {
                throw Errors.invalid("invalid regular expression option: \"" + Character.toString(flag) + "\"");
            }
        }
        String translated = translator.translate();
        int mode = Pattern.UNICODE_CHARACTER_CLASS
                | Pattern.DOTALL
                | (translator.ignoreCase ? Pattern.CASE_INSENSITIVE : 0);
        try {
            return Pattern.compile(translated, mode);
        } catch (PatternSyntaxException e) {
            throw invalid(e.getDescription().toLowerCase(Locale.ROOT));
        }
    }

    private boolean setOption(int option) {
        switch (option) {
            case 'i', 'c' -> ignoreCase = option == 'i';
            case 'x', 't' -> expanded = option == 'x';
            case 'q' -> literal = true;
            case 'n', 'm', 'p', 'w', 's' -> {
                newlineStops = option != 's' && option != 'w';
                newlineAnchors = option != 's' && option != 'p';
            }
            case 'b', 'e' -> throw SqlException.unsupported("regular expression option \"" + (char) option + "\"");
            default -> {
                return false;
            }
        }
        return true;
    }

    private String translate() {
        literal = literal || accept("***=");
        if (!literal) {
            accept("***:");
            Matcher options = OPTIONS.matcher(source).region(at, source.length());
            if (options.lookingAt()) {
                if (!options.group(1).chars().allMatch(this::setOption)) {
                    throw invalid("invalid embedded option");
                }
                at = options.end();
            }
        }
        while (at < source.length()) {
            if (literal) {
                atom(quote(next()));
            } else {
                item(next());
            }
        }
        if (!open.isEmpty()) {
            throw invalid("parentheses () not balanced");
        }
        return out.toString();
    }

    private void item(int c) {
        if (expanded && (c == '#' || Character.isWhitespace(c))) {
            skipPast(c == '#' ? "\n" : "");
            return;
        }
        switch (c) {
            case '.' -> atom(newlineStops ? "[^\\n]" : ".");
            case '^' -> constraint(newlineAnchors ? "(?<![^\\n])" : "\\A");
            case '$' -> constraint(newlineAnchors ? "(?![^\\n])" : "\\z");
            case '|' -> constraint("|");
            case '(' -> openGroup();
            case ')' -> closeGroup();
            case '*', '+', '?' -> quantifier(Character.toString(c));
            case '{' -> bound();
            case '[' -> bracket();
            case '\\' -> escape();
            default -> atom(quote(c));
        }
    }

    private void openGroup() {
        if (accept("?#")) {
            skipPast(")");
            return;
        }
        if (open.size() == MAX_DEPTH) {
            throw invalid("regular expression is too complex");
        }
        for (String kind : List.of("?:", "?=", "?!", "?<=", "?<!")) {
            if (accept(kind)) {
                open.push(kind.equals("?:"));
                constraint("(" + kind);
                return;
            }
        }
        // Parentheses within a lookahead or lookbehind capture nothing.
        boolean captures = !open.contains(false);
        groups += captures ? 1 : 0;
        open.push(true);
        constraint(captures ? "(" : "(?:");
    }

    private void closeGroup() {
        if (open.isEmpty()) {
            throw invalid("parentheses () not balanced");
        }
        out.append(')');
        repeatable = open.pop();
    }

    private void bound() {
        if (digitAt(at, 10) < 0) {
            atom(quote('{'));
            return;
        }
        Matcher bound = BOUND.matcher(source).region(at, source.length());
        if (!bound.lookingAt()) {
            throw invalid(source.indexOf('}', at) < 0 ? "braces {} not balanced" : "invalid repetition count(s)");
        }
        int min = Integer.parseInt(bound.group(1));
        int max = bound.group(2) == null ? min : Integer.parseInt(bound.group(2));
        if (min > max || max > MAX_REPETITIONS) {
            throw invalid("invalid repetition count(s)");
        }
        at = bound.end();
        quantifier("{" + bound.group());
    }

    private void quantifier(String text) {
        if (!repeatable) {
            throw invalid("quantifier operand invalid");
        }
        constraint(accept("?") ? text + "?" : text);
    }

    private void escape() {
        String shorthand = shorthand();
        if (shorthand != null) {
            atom(shorthand);
            return;
        }
        int c = nextEscaped();
        switch (c) {
            case 'A' -> constraint("\\A");
            case 'Z' -> constraint("\\z");
            case 'm' -> constraint(WORD_START);
            case 'M' -> constraint(WORD_END);
            case 'y' -> constraint("(?:" + WORD_START + "|" + WORD_END + ")");
            case 'Y' -> constraint("(?!" + WORD_START + "|" + WORD_END + ")");
            default -> atom(c >= '1' && c <= '9' ? backReference() : quote(escapedCharacter(c)));
        }
    }

    /** Several digits that name no group are a character in octal. */
    private String backReference() {
        int start = --at;
        int number = number(10, 1, 3);
        if (number <= groups) {
            return "(?:\\" + number + ")";
        }
        if (number < 10) {
            throw invalid("invalid backreference number");
        }
        at = start;
        return quote(number(8, 1, 3));
    }

    /** Reads the letter of a class such as {@code \d}, if one is next. */
    private @Nullable String shorthand() {
        int index = at < source.length() ? "dDsSwW".indexOf(source.charAt(at)) : -1;
        if (index < 0) {
            return null;
        }
        at++;
        return (index % 2 == 0 ? "[" : "[^")
                + namedClass(List.of("digit", "space", "word").get(index / 2)) + "]";
    }

    private int escapedCharacter(int c) {
        return switch (c) {
            case 'a' -> 7;
            case 'b' -> '\b';
            case 'B' -> '\\';
            case 'c' -> nextEscaped() & 0x1F;
            case 'e' -> 27;
            case 'f' -> '\f';
            case 'n' -> '\n';
            case 'r' -> '\r';
            case 't' -> '\t';
            case 'v' -> 11;
            case 'u' -> number(16, 4, 4);
            case 'U' -> number(16, 8, 8);
            case 'x' -> number(16, 1, 8);
            case '0' -> number(8, 0, 2);
            default -> {
                if (c < 0x80 && Character.isLetterOrDigit(c)) {
                    throw invalidEscape();
                }
                yield c;
            }
        };
    }

    private void bracket() {
        boolean wordStart = accept("[:<:]]");
        if (wordStart || accept("[:>:]]")) {
            constraint(wordStart ? WORD_START : WORD_END);
            return;
        }
        out.append(!accept("^") ? "[" : newlineStops ? "[^\\n" : "[^");
        do {
            bracketItem();
        } while (!accept("]"));
        atom("]");
    }

    private void bracketItem() {
        if (accept("[:")) {
            out.append(namedClass(bracketName(":]")));
            return;
        }
        if (accept("\\")) {
            String shorthand = shorthand();
            if (shorthand != null) {
                out.append(shorthand);
                return;
            }
            at--;
        }
        int first = bracketCharacter();
        out.append(quote(first));
        if (!source.startsWith("-]", at) && accept("-")) {
            int last = bracketCharacter();
            if (last < first) {
                throw invalid("invalid character range");
            }
            out.append('-').append(quote(last));
        }
    }

    private int bracketCharacter() {
        if (at == source.length()) {
            throw invalid("brackets [] not balanced");
        }
        if (accept("[.") || accept("[=")) {
            String name = bracketName(source.charAt(at - 1) + "]");
            if (name.codePointCount(0, name.length()) != 1) {
                throw invalid("invalid collating element");
            }
            return name.codePointAt(0);
        }
        return accept("\\") ? escapedCharacter(nextEscaped()) : next();
    }

    private String bracketName(String end) {
        int start = at;
        if (!skipPast(end)) {
            throw invalid("brackets [] not balanced");
        }
        return source.substring(start, at - end.length());
    }

    private static String namedClass(String name) {
        return switch (name) {
            case "alpha", "alnum", "blank", "cntrl", "graph", "lower", "print", "space", "upper" ->
                "\\p{" + Character.toUpperCase(name.charAt(0)) + name.substring(1) + "}";
            case "digit" -> "0-9";
            case "xdigit" -> "0-9A-Fa-f";
            case "punct" -> "\\p{P}\\p{S}";
            case "word" -> WORD;
            case "ascii" -> "\\x00-\\x7F";
            default -> throw invalid("invalid character class");
        };
    }

    private int number(int radix, int minDigits, int maxDigits) {
        int start = at;
        long value = 0;
        while (at - start < maxDigits && digitAt(at, radix) >= 0) {
            value = value * radix + digitAt(at++, radix);
        }
        if (at - start < minDigits || value > Character.MAX_CODE_POINT) {
            throw invalidEscape();
        }
        return (int) value;
    }

    private int digitAt(int index, int radix) {
        return index < source.length() && source.charAt(index) < 0x80
                ? Character.digit(source.charAt(index), radix)
                : -1;
    }

    private void atom(String text) {
        out.append(text);
        repeatable = true;
    }

    /** Writes something that no quantifier may follow. */
    private void constraint(String text) {
        out.append(text);
        repeatable = false;
    }

    private boolean accept(String text) {
        boolean found = source.startsWith(text, at);
        at += found ? text.length() : 0;
        return found;
    }

    private boolean skipPast(String end) {
        int index = source.indexOf(end, at);
        at = index < 0 ? source.length() : index + end.length();
        return index >= 0;
    }

    private int next() {
        int c = source.codePointAt(at);
        at += Character.charCount(c);
        return c;
    }

    private int nextEscaped() {
        if (at == source.length()) {
            throw invalidEscape();
        }
        return next();
    }

    private static String quote(int c) {
        return Character.isLetterOrDigit(c) ? Character.toString(c) : "\\x{" + Integer.toHexString(c) + "}";
    }

    private static SqlException invalidEscape() {
        return invalid("invalid escape \\ sequence");
    }

    private static SqlException invalid(String reason) {
        return new SqlException(SqlState.INVALID_REGULAR_EXPRESSION, "invalid regular expression: " + reason);
    }
}
