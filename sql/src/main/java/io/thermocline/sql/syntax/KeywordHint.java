package io.thermocline.sql.syntax;

import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;

/**
 * Finds the misspelt keyword behind a syntax error. It is the word at the error or, having been taken for an alias as
 * in {@code SELECT a FORM t}, the one before. A keyword is suggested only if the parser gets further with it.
 */
final class KeywordHint {
    /** Each guess parses the statement again. */
    private static final int MAX_TEXT_LENGTH = 20_000;

    private static final int MIN_WORD_LENGTH = 3;

    private KeywordHint() {}

    static SqlException addTo(SqlException error, Surroundings place) {
        String sql = place.sql();
        if (sql.length() > MAX_TEXT_LENGTH) {
            return error;
        }
        int furthest = error.position();
        for (Token word : suspects(place)) {
            String spelt = sql.substring(word.getStartIndex(), word.getStopIndex() + 1);
            List<String> best = new ArrayList<>();
            for (String keyword : new TreeSet<>(Keywords.all())) {
                if (Spelling.hint(word.getText(), List.of(keyword)) == null) {
                    continue;
                }
                int reach = reach(sql, word, keyword);
                if (reach > furthest) {
                    furthest = reach;
                    best.clear();
                } else if (reach < furthest || best.isEmpty()) {
                    continue;
                }
                best.add(keyword.toUpperCase(Locale.ROOT));
            }
            if (!best.isEmpty()) {
                error.withHint(Spelling.hint(spelt, best));
            }
        }
        return error;
    }

    /** The words among the token at the error and the one before it. */
    private static List<Token> suspects(Surroundings place) {
        return Stream.of(place.tokens().get(place.index()), place.tokens().get(place.index() - 1))
                .filter(token -> token.getType() == SqlParser.IDENTIFIER
                        && token.getText().length() >= MIN_WORD_LENGTH
                        && !place.isQuoted(token))
                .toList();
    }

    /** How far into {@code sql} the parser gets with the keyword in place of the word. */
    private static int reach(String sql, Token word, String keyword) {
        String guess = sql.substring(0, word.getStartIndex()) + keyword + sql.substring(word.getStopIndex() + 1);
        try {
            Parser.parseWithoutAdvice(guess);
            return Integer.MAX_VALUE;
        } catch (SqlException e) {
            return e.position() > word.getStartIndex() ? e.position() + sql.length() - guess.length() : -1;
        }
    }
}
