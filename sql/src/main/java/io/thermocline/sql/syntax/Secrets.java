package io.thermocline.sql.syntax;

import org.antlr.v4.runtime.Token;

/** Takes the passwords out of statements that are to be shown or logged. */
public final class Secrets {
    private Secrets() {}

    /** The text of a statement that parsed. Where it may hold a secret, its strings are starred and its comments gone. */
    public static String hiddenIn(String sql, Statement statement) {
        if (!(statement instanceof Security.CreateRole || statement instanceof Security.AlterRole)) {
            return sql;
        }
        return condensed(sql, true);
    }

    /** Without comments or runs of space, behind which a statement could hide from a log that cuts long ones. */
    public static String condensed(String sql) {
        return condensed(sql, false);
    }

    private static String condensed(String sql, boolean starsStrings) {
        StringBuilder shown = new StringBuilder();
        Tokenizer tokens = new Tokenizer(sql, 0);
        int previous = Token.INVALID_TYPE;
        int end = 0;
        for (Token token = tokens.nextToken(); token.getType() != Token.EOF; token = tokens.nextToken()) {
            boolean secret = starsStrings && token.getType() == SqlParser.STRING && previous != SqlParser.UNTIL;
            shown.append(token.getStartIndex() > end && end > 0 ? " " : "")
                    .append(secret ? "'***'" : sql.substring(token.getStartIndex(), token.getStopIndex() + 1));
            previous = token.getType();
            end = token.getStopIndex() + 1;
        }
        return shown.toString();
    }
}
