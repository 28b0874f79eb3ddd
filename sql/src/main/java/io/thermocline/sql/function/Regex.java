package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A compiled POSIX regular expression whose searches can be cancelled, and fail cleanly when they go too deep. */
final class Regex {
    /** Keeps the latest expression for each hash slot, so a constant pattern is compiled once and found without locks. */
    private static final AtomicReferenceArray<@Nullable Regex> CACHE = new AtomicReferenceArray<>(64);

    private final String source;
    private final String flags;
    private final Pattern pattern;

    private Regex(String source, String flags) {
        this.source = source;
        this.flags = flags;
        this.pattern = RegexTranslator.compile(source, flags);
    }

    static Regex of(String source, String flags) {
        int slot = Math.floorMod(31 * source.hashCode() + flags.hashCode(), CACHE.length());
        Regex regex = CACHE.get(slot);
        if (regex == null || !regex.source.equals(source) || !regex.flags.equals(flags)) {
            regex = new Regex(source, flags);
            CACHE.set(slot, regex);
        }
        return regex;
    }

    boolean isIn(String text, Environment e) {
        return search(text, 0, e).next();
    }

    Search search(String text, int from, Environment e) {
        return new Search(pattern.matcher(new Watched(text, e)), from, text);
    }

    /** The matches in one text, from left to right. */
    static final class Search {
        private final Matcher matcher;
        private final String text;
        private int from;

        private Search(Matcher matcher, int from, String text) {
            this.matcher = matcher;
            this.from = from;
            this.text = text;
        }

        boolean next() {
            try {
                if (from > text.length() || !matcher.find(from)) {
                    from = Integer.MAX_VALUE;
                    return false;
                }
            } catch (StackOverflowError _) {
                // The matcher recurses for each repetition of a group. It holds no lock and shares no state.
                throw new SqlException(SqlState.STATEMENT_TOO_COMPLEX, "regular expression is too complex for this text")
                        .withHint("Repeat a character class, as in [ab]*, in place of a group, as in (a|b)*.");
            }
            from = matcher.end();
            if (from == matcher.start()) {
                from += from < text.length() ? Character.charCount(text.codePointAt(from)) : 1;
            }
            return true;
        }

        /** The latest match. */
        MatchResult match() {
            return matcher;
        }
    }

    /** A backtracking matcher can run for ever, but not without reading its text. */
    private static final class Watched implements CharSequence {
        private static final int CHECK_MASK = 0xFFFF;

        private final String text;
        private final Environment environment;
        private int reads;

        Watched(String text, Environment environment) {
            this.text = text;
            this.environment = environment;
        }

        @Override
        public char charAt(int index) {
            count();
            return text.charAt(index);
        }

        @Override
        public int length() {
            count();
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }

        private void count() {
            if ((++reads & CHECK_MASK) == 0) {
                environment.checkCancelled();
            }
        }
    }
}
