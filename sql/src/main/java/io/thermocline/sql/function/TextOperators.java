package io.thermocline.sql.function;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.SqlType;
import java.util.Arrays;
import java.util.List;

/** Concatenation and pattern matching. */
final class TextOperators {
    private TextOperators() {}

    static void declare(Library library) {
        library.define("||(text, text) text", TextOperators::concat);
        library.stable().specialize("||(text, anynonarray) text", TextOperators::concatAsText);
        library.stable().specialize("||(anynonarray, text) text", TextOperators::concatAsText);
        library.define("||(bytea, bytea) bytea", TextOperators::concatBytes);
        library.define("^@(text, text) boolean", (String text, String prefix) -> text.startsWith(prefix));

        // A pattern sees the padding of a char(n), which a cast to text would remove.
        for (String types : List.of("(text, text) boolean", "(bpchar, text) boolean")) {
            declareMatch(library, "~~" + types, (s, p, e) -> LikePattern.matches((String) s, (String) p, false, e));
            declareMatch(library, "~~*" + types, (s, p, e) -> LikePattern.matches((String) s, (String) p, true, e));
            declareMatch(
                    library, "~" + types, (s, p, e) -> Regex.of((String) p, "").isIn((String) s, e));
            declareMatch(
                    library,
                    "~*" + types,
                    (s, p, e) -> Regex.of((String) p, "i").isIn((String) s, e));
        }
        declareMatch(
                library, "~~(bytea, bytea) boolean", (s, p, e) -> LikePattern.matches(latin1(s), latin1(p), false, e));
    }

    private static void declareMatch(Library library, String signature, Body.Binary match) {
        library.binary(signature, match);
        library.binary("!" + signature, (text, pattern, e) -> Boolean.FALSE.equals(match.apply(text, pattern, e)));
    }

    static String concat(String a, String b) {
        Limits.length((long) a.length() + b.length());
        return a.concat(b);
    }

    static byte[] concatBytes(byte[] a, byte[] b) {
        byte[] both = Arrays.copyOf(a, Limits.length((long) a.length + b.length));
        System.arraycopy(b, 0, both, a.length, b.length);
        return both;
    }

    /** Uses the cast to text, which unlike printing spells out booleans and drops padding. */
    private static Body.Binary concatAsText(Call call) {
        Cast.Conversion left = Call.conversion(call.parameter(0), SqlType.TEXT);
        Cast.Conversion right = Call.conversion(call.parameter(1), SqlType.TEXT);
        return (a, b, e) -> concat((String) left.apply(a, e), (String) right.apply(b, e));
    }

    /** A bytea as a text of one character for each byte, on which the text functions do what the bytea ones must. */
    static String latin1(Object bytes) {
        return new String((byte[]) bytes, ISO_8859_1);
    }
}
