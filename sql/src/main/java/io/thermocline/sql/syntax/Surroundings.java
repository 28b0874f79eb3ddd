package io.thermocline.sql.syntax;

import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/**
 * The tokens around a syntax error. The parser keeps none, so they are read again.
 *
 * @param index that of the token at the error
 */
record Surroundings(String sql, List<Token> tokens, int index) {
    private static final int REACH = 5;

    /** Stands before the first token of the text. */
    private static final Token START = new CommonToken(Token.INVALID_TYPE, "^");

    /** Null if what stands at the position is not a token at all. */
    static @Nullable Surroundings of(String sql, int position) {
        Tokenizer tokenizer = new Tokenizer(sql, 0);
        List<Token> tokens = new ArrayList<>(List.of(START));
        int index = 0;
        try {
            do {
                if (tokens.size() > REACH) {
                    tokens.removeFirst();
                }
                tokens.add(tokenizer.nextToken());
            } while (tokens.getLast().getStartIndex() < position);
            index = tokens.size() - 1;
            while (tokens.size() <= index + REACH && tokens.getLast().getType() != Token.EOF) {
                tokens.add(tokenizer.nextToken());
            }
        } catch (SqlException _) {
            // The error is that this is no token, or else a later fault, which must not hide the first.
        }
        return index == 0 ? null : new Surroundings(sql, tokens, index);
    }

    int position() {
        return tokens.get(index).getStartIndex();
    }

    /** The text of each token, but none for what was quoted, since that is never syntax. */
    List<String> words() {
        return tokens.stream()
                .map(token -> isQuoted(token) ? "" : token.getText())
                .toList();
    }

    boolean isQuoted(Token token) {
        return switch (token.getType()) {
            case SqlParser.STRING, SqlParser.NATIONAL_STRING -> true;
            case SqlParser.IDENTIFIER -> sql.charAt(token.getStopIndex()) == '"';
            default -> false;
        };
    }
}
