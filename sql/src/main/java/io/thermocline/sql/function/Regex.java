package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.LargeStack;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A compiled POSIX regular expression whose searches can be cancelled, and fail cleanly when they go too deep. */
final class Regex {
    private record Source(String text, String flags) {}

    private static final Recent<Source, Regex> RECENT = new Recent<>(Regex::new);

    private final Pattern pattern;

    private Regex(Source source) {
        this.pattern = RegexTranslator.compile(source.text(), source.flags());
    }

    static Regex of(String source, String flags) {
        return RECENT.get(new Source(source, flags));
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
            if (from > text.length() || !find()) {
                from = Integer.MAX_VALUE;
                return false;
            }
            from = matcher.end();
            if (from == matcher.start()) {
                from += from < text.length() ? Character.charCount(text.codePointAt(from)) : 1;
            }
            return true;
        }

        /** The matcher recurses for each repetition of a group. It holds no lock and shares no state. */
        private boolean find() {
            try {
                return matcher.find(from);
            } catch (StackOverflowError _) {
                return LargeStack.call(this::findOrRefuse);
            }
        }

        private boolean findOrRefuse() {
            try {
                return matcher.find(from);
            } catch (StackOverflowError _) {
                throw new SqlException(
                                SqlState.STATEMENT_TOO_COMPLEX, "regular expression is too complex for this text")
                        .withHint("Repeat a character class, as in [ab]*, in place of a group, as in (a|b)*.");
            }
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
