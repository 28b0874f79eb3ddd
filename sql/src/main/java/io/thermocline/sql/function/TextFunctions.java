package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Texts;
import io.thermocline.sql.type.TypeKind;
import java.text.Normalizer;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The everyday functions on text. */
final class TextFunctions {
    private static final String LENGTH = "length, char_length, character_length";

    private TextFunctions() {}

    static void declare(Library library) {
        library.define(LENGTH + "(text) int", CodePoints::length);
        library.define(LENGTH + "(bpchar) int", (String s) -> CodePoints.length(Texts.trimBlanks(s)));
        library.define("octet_length(text) int", (String s) -> (long) Texts.utf8Length(s));
        library.define("octet_length(bpchar) int", (String s) -> (long) Texts.utf8Length(s));
        library.define(
                "bit_length(text) int", (String s) -> Numbers.checkRange(8L * Texts.utf8Length(s), TypeKind.INTEGER));

        library.define("lower(text) text", (String s) -> map(s, Character::toLowerCase));
        library.define("upper(text) text", (String s) -> map(s, Character::toUpperCase));
        library.define("initcap(text) text", TextFunctions::initcap);

        library.define("substr, substring(text, int) text", CodePoints::from);
        library.define("substr, substring(text, int, int) text", CodePoints::substring);
        library.define("left(text, int) text", CodePoints::left);
        library.define("right(text, int) text", CodePoints::right);
        library.define("position, strpos(text, text) int", CodePoints::position);
        library.define("starts_with(text, text) boolean", (String s, String prefix) -> s.startsWith(prefix));
        library.define("split_part(text, text, int) text", Splitting::part);
        library.takingNulls().general("string_to_array(text, text) text[]", a -> toArray(a, null));
        library.takingNulls()
                .general("string_to_array(text, text, text) text[]", a -> toArray(a, (String) a.orNull(2)));

        library.define("btrim(text, text = ' ') text", TextFunctions::trim);
        library.define("ltrim(text, text = ' ') text", TextFunctions::trimStart);
        library.define("rtrim(text, text = ' ') text", TextFunctions::trimEnd);
        library.define("lpad(text, int, text = ' ') text", (String s, Long n, String fill) -> pad(s, n, fill, true));
        library.define("rpad(text, int, text = ' ') text", (String s, Long n, String fill) -> pad(s, n, fill, false));
        library.define(
                "overlay(text, text, int) text",
                (String s, String t, Long at) -> CodePoints.overlay(s, t, at, CodePoints.length(t)));
        library.define("overlay(text, text, int, int) text", CodePoints::overlay);
        library.define("replace(text, text, text) text", TextFunctions::replace);
        library.define("translate(text, text, text) text", TextFunctions::translate);
        library.define("repeat(text, int) text", TextFunctions::repeat);
        library.define(
                "reverse(text) text",
                (String s) -> new StringBuilder(s).reverse().toString());
        library.define("like_escape(text, text) text", LikePattern::withStandardEscape);

        library.define("normalize(text, text = 'NFC') text", TextFunctions::normalize);
        library.define("ascii(text) int", (String s) -> s.isEmpty() ? 0L : (long) s.codePointAt(0));
        library.define("chr(int) text", TextFunctions::chr);
        library.define("to_hex(int) text", (Long n) -> Integer.toHexString(n.intValue()));
        library.define("to_hex(bigint) text", (Long n) -> Long.toHexString(n));

        Library printing = library.stable().takingNulls();
        printing.general("concat(any...) text", a -> concat(a, "", 0));
        printing.general("concat_ws(text, any...) text", a -> a.isNull(0) ? null : concat(a, a.text(0), 1));
        printing.general("format(text) text", TextFormat::format);
        printing.general("format(text, any...) text", TextFormat::format);
        library.define("quote_ident(text) text", Quoting::identifier);
        library.define("quote_literal(text) text", Quoting::literal);
        library.stable().general("quote_literal(anyelement) text", TextFunctions::quoteNullable);
        library.takingNulls().general("quote_nullable(text) text", TextFunctions::quoteNullable);
        printing.general("quote_nullable(anyelement) text", TextFunctions::quoteNullable);
    }

    static String trim(String text, String characters) {
        return trimStart(trimEnd(text, characters), characters);
    }

    static String trimStart(String text, String characters) {
        int start = 0;
        while (start < text.length() && characters.indexOf(text.codePointAt(start)) >= 0) {
            start += Character.charCount(text.codePointAt(start));
        }
        return text.substring(start);
    }

    static String trimEnd(String text, String characters) {
        int end = text.length();
        while (end > 0 && characters.indexOf(text.codePointBefore(end)) >= 0) {
            end -= Character.charCount(text.codePointBefore(end));
        }
        return text.substring(0, end);
    }

    /** One character for each, whatever its neighbours: unlike {@link String#toUpperCase}, this leaves ß alone. */
    private static String map(String text, IntUnaryOperator mapping) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            out.appendCodePoint(mapping.applyAsInt(text.codePointAt(i)));
        }
        return out.toString();
    }

    static String initcap(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEachOrdered(c -> {
            boolean inWord = !out.isEmpty() && Character.isLetterOrDigit(out.codePointBefore(out.length()));
            out.appendCodePoint(inWord ? Character.toLowerCase(c) : Character.toUpperCase(c));
        });
        return out.toString();
    }

    private static @Nullable List<?> toArray(Arguments a, @Nullable String forNull) {
        return a.isNull(0) ? null : ArrayFunctions.collect(Splitting.fields(a.text(0), (String) a.orNull(1), forNull));
    }

    private static String pad(String text, long length, String fill, boolean before) {
        long missing = length - CodePoints.length(text);
        if (missing <= 0 || fill.isEmpty()) {
            return CodePoints.left(text, Math.max(length, 0));
        }
        long fillLength = CodePoints.length(fill);
        String padding = repeat(fill, missing / fillLength) + CodePoints.left(fill, missing % fillLength);
        return before ? TextOperators.concat(padding, text) : TextOperators.concat(text, padding);
    }

    static String replace(String text, String from, String to) {
        if (to.length() > from.length()) {
            Limits.length(text.length() + Splitting.occurrences(text, from) * (to.length() - from.length()));
        }
        return from.isEmpty() ? text : text.replace(from, to);
    }

    private static String translate(String text, String from, String to) {
        int[] replacements = to.codePoints().toArray();
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEachOrdered(c -> {
            int index = from.indexOf(c);
            if (index < 0) {
                out.appendCodePoint(c);
            } else if (from.codePointCount(0, index) < replacements.length) {
                out.appendCodePoint(replacements[from.codePointCount(0, index)]);
            }
        });
        Limits.length(out.length());
        return out.toString();
    }

    static String repeat(String text, long count) {
        Limits.length(text.length() * Math.max(count, 0));
        return text.repeat((int) Math.max(count, 0));
    }

    private static String normalize(String text, String formName) {
        for (Normalizer.Form form : Normalizer.Form.values()) {
            if (form.name().equalsIgnoreCase(formName)) {
                String normal = Normalizer.normalize(text, form);
                Limits.length(normal.length());
                return normal;
            }
        }
        throw Errors.invalid("invalid normalization form: " + formName);
    }

    private static String chr(long code) {
        if (code < 0) {
            throw Errors.invalid("character number must be positive");
        }
        if (code == 0) {
            throw new SqlException(SqlState.LIMIT_EXCEEDED, "null character not permitted");
        }
        if (code > Character.MAX_CODE_POINT || Character.getType((int) code) == Character.SURROGATE) {
            String problem = code > Character.MAX_CODE_POINT ? "too large" : "not valid";
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED, "requested character " + problem + " for encoding: " + code);
        }
        return Character.toString((int) code);
    }

    private static String concat(Arguments a, String separator, int first) {
        StringBuilder out = new StringBuilder();
        String before = "";
        for (int i = first; i < a.count(); i++) {
            if (!a.isNull(i)) {
                Limits.append(out.append(before), a.printed(i));
                before = separator;
            }
        }
        return out.toString();
    }

    private static String quoteNullable(Arguments a) {
        return a.isNull(0)
                ? "NULL"
                : Quoting.literal(
                        (String) Call.conversion(a.type(0), SqlType.TEXT).apply(a.get(0), a.environment()));
    }
}
