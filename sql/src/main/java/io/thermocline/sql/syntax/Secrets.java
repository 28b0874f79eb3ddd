package io.thermocline.sql.syntax;

import java.util.StringJoiner;
import org.antlr.v4.runtime.Token;

/** Takes the passwords out of statements that are to be shown or logged. */
public final class Secrets {
    private Secrets() {}

    /** The text of a statement that parsed. Where it may hold a secret, its strings are starred and its comments gone. */
    public static String hiddenIn(String sql, Statement statement) {
        if (!(statement instanceof Security.CreateRole || statement instanceof Security.AlterRole)) {
            return sql;
        }
        StringJoiner shown = new StringJoiner(" ");
        Tokenizer tokens = new Tokenizer(sql, 0);
        int previous = Token.INVALID_TYPE;
        for (Token token = tokens.nextToken(); token.getType() != Token.EOF; token = tokens.nextToken()) {
            boolean secret = token.getType() == SqlParser.STRING && previous != SqlParser.UNTIL;
            shown.add(secret ? "'***'" : sql.substring(token.getStartIndex(), token.getStopIndex() + 1));
            previous = token.getType();
        }
        return shown.toString();
    }
}
