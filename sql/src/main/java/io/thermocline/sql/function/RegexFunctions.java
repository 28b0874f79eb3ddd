package io.thermocline.sql.function;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import java.util.Iterator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions that search with regular expressions. */
final class RegexFunctions {
    private RegexFunctions() {}

    static void declare(Library library) {
        library.define("substring(text, text) text", RegexFunctions::substring);
        library.define(
                "substring(text, text, text) text",
                (String s, String p, String escape, Environment e) ->
                        substring(s, SimilarPattern.toRegex(p, escape), e));
        library.define("similar_to_escape(text, text = '\\') text", SimilarPattern::toRegex);
        library.general(
                "regexp_like(text, text, text = '') boolean",
                a -> search(a, 1, a.text(2)).next());
        library.general("regexp_match(text, text, text = '') text[]", RegexFunctions::match);
        library.general("regexp_count(text, text, int = 1, text = '') int", RegexFunctions::count);
        library.general("regexp_substr(text, text, int = 1, int = 1, text = '', int = 0) text", RegexFunctions::substr);
        library.general(
                "regexp_instr(text, text, int = 1, int = 1, int = 0, text = '', int = 0) int", RegexFunctions::instr);
        library.general("regexp_split_to_array(text, text, text = '') text[]", a -> ArrayFunctions.collect(split(a)));
        library.general(
                "regexp_replace(text, text, text, text = '') text",
                a -> replace(a, 1, isGlobal(a.text(3)) ? 0 : 1, a.text(3)));
        library.general("regexp_replace(text, text, text, int) text", a -> replace(a, a.integer(3), 1, ""));
        library.general(
                "regexp_replace(text, text, text, int, int, text = '') text",
                a -> replace(a, a.integer(3), atLeast(0, "n", a.integer(4)), a.text(5)));
    }

    /** The groups of the first match, or with the flag g of every match. */
    static Iterator<List<?>> matches(Arguments a) {
        Regex.Search search = searchAll(a, 1, a.text(2));
        return Stream.<List<?>>generate(() -> search.next() ? groups(search.match()) : List.of())
                .takeWhile(groups -> !groups.isEmpty())
                .limit(isGlobal(a.text(2)) ? Long.MAX_VALUE : 1)
                .iterator();
    }

    /** The texts between matches. An empty match at either end, or right after another match, does not cut. */
    static Iterator<String> split(Arguments a) {
        String text = a.text(0);
        Regex.Search search = search(a, 1, a.text(2));
        return new Iterator<>() {
            private int start;

            @Override
            public boolean hasNext() {
                return start >= 0;
            }

            @Override
            public String next() {
                int from = start;
                while (search.next()) {
                    MatchResult match = search.match();
                    if (match.start() < text.length() && match.end() > from) {
                        start = match.end();
                        return text.substring(from, match.start());
                    }
                }
                start = -1;
                return text.substring(from);
            }
        };
    }

    private static @Nullable String substring(String text, String pattern, Environment e) {
        Regex.Search search = Regex.of(pattern, "").search(text, 0, e);
        return search.next() ? search.match().group(Math.min(1, search.match().groupCount())) : null;
    }

    private static @Nullable List<?> match(Arguments a) {
        Regex.Search search = search(a, 1, a.text(2));
        return search.next() ? groups(search.match()) : null;
    }

    private static long count(Arguments a) {
        Regex.Search search = search(a, a.integer(2), a.text(3));
        long count = 0;
        while (search.next()) {
            count++;
        }
        return count;
    }

    private static @Nullable String substr(Arguments a) {
        long group = atLeast(0, "subexpr", a.integer(5));
        MatchResult match = nth(a, a.text(4));
        return match == null || !hasGroup(match, group) ? null : match.group((int) Math.min(group, match.groupCount()));
    }

    private static long instr(Arguments a) {
        long end = a.integer(4);
        if (end != 0 && end != 1) {
            throw invalidParameter("endoption", end);
        }
        long group = atLeast(0, "subexpr", a.integer(6));
        MatchResult match = nth(a, a.text(5));
        if (match == null || !hasGroup(match, group)) {
            return 0;
        }
        int number = (int) Math.min(group, match.groupCount());
        int index = end == 0 ? match.start(number) : match.end(number);
        return index < 0 ? 0 : a.text(0).codePointCount(0, index) + 1L;
    }

    /** In a pattern without parentheses, the whole match counts as the first group. */
    private static boolean hasGroup(MatchResult match, long group) {
        return group <= Math.max(1, match.groupCount());
    }

    private static @Nullable MatchResult nth(Arguments a, String flags) {
        Regex.Search search = search(a, a.integer(2), flags);
        for (long n = atLeast(1, "n", a.integer(3)); n > 0; n--) {
            if (!search.next()) {
                return null;
            }
        }
        return search.match();
    }

    /** Replaces the {@code n}th match, or all if that is 0. */
    private static String replace(Arguments a, long start, long n, String flags) {
        String text = a.text(0);
        Regex.Search search = searchAll(a, start, flags);
        StringBuilder out = new StringBuilder();
        int copied = 0;
        for (long seen = 1; (n == 0 || seen <= n) && search.next(); seen++) {
            if (seen >= n) {
                expand(out.append(text, copied, search.match().start()), a.text(2), search.match());
                copied = search.match().end();
            }
        }
        return Limits.append(out, text, copied, text.length()).toString();
    }

    private static void expand(StringBuilder out, String template, MatchResult match) {
        for (int i = 0; i < template.length(); i++) {
            char c = template.charAt(i);
            int reference =
                    c == '\\' && i + 1 < template.length() ? "&123456789\\".indexOf(template.charAt(i + 1)) : -1;
            i += reference < 0 ? 0 : 1;
            if (reference < 0 || reference > 9) {
                out.append(c);
            } else if (reference <= match.groupCount() && match.start(reference) >= 0) {
                Limits.append(out, match.group(reference));
            }
        }
        Limits.length(out.length());
    }

    private static List<?> groups(MatchResult match) {
        return IntStream.rangeClosed(Math.min(1, match.groupCount()), match.groupCount())
                .mapToObj(match::group)
                .toList();
    }

    private static Regex.Search search(Arguments a, long start, String flags) {
        if (isGlobal(flags)) {
            throw Errors.invalid(a.functionName() + "() does not support the \"global\" option");
        }
        return searchAll(a, start, flags);
    }

    /** Searches the first argument for the second, from a character that is counted from 1. */
    private static Regex.Search searchAll(Arguments a, long start, String flags) {
        String text = a.text(0);
        long skipped = atLeast(1, "start", start) - 1;
        int from = skipped > CodePoints.length(text) ? Integer.MAX_VALUE : CodePoints.offset(text, 0, skipped);
        return Regex.of(a.text(1), flags).search(text, from, a.environment());
    }

    private static boolean isGlobal(String flags) {
        return flags.contains("g");
    }

    private static long atLeast(long least, String name, long value) {
        if (value < least) {
            throw invalidParameter(name, value);
        }
        return value;
    }

    private static SqlException invalidParameter(String name, long value) {
        return Errors.invalid("invalid value for parameter \"" + name + "\": " + value);
    }
}
