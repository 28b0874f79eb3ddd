package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.LargeStack;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.UnbufferedTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;

/** Parses SQL. What is wrong with the text, or beyond the limits here, is thrown as a {@link SqlException}. */
public final class Parser {
    /** The most {@code char}s in a statement. */
    public static final int MAX_TEXT_LENGTH = 64 << 20;

    /** The most parentheses, brackets, {@code CASE}s, prefix operators and joins that may be open at once. */
    public static final int MAX_NESTING = 1000;

    /** The most queries that may lie one within the other. */
    public static final int MAX_QUERY_NESTING = 100;

    /**
     * The most operators, joins and subqueries on the way to a leaf. A chain of AND, OR or one set operator is one.
     * Binding a level takes over 1 KiB of stack, of which a thread usually has 1 MiB.
     */
    public static final int MAX_TREE_DEPTH = 500;

    public static final int MAX_PARAMETERS = 1_000_000;

    /** The most bytes in the UTF-8 form of a name. */
    public static final int MAX_NAME_BYTES = 255;

    public record Parsed(Statement statement, int parameterCount) {}

    private Parser() {}

    /** Exactly one statement, with an optional semicolon. */
    public static Parsed parse(String sql) {
        try {
            return parseWithoutAdvice(sql);
        } catch (SqlException e) {
            throw SyntaxErrors.isPlain(e) ? explained(e, sql) : e;
        }
    }

    private static SqlException explained(SqlException error, String sql) {
        Surroundings place = Surroundings.of(sql, error.position());
        if (place == null) {
            return error;
        }
        SqlException refusal = Unsupported.find(place);
        return refusal != null ? refusal : KeywordHint.addTo(error, place);
    }

    static Parsed parseWithoutAdvice(String sql) {
        return read(sql, parser -> {
            Statement statement = parser.wholeStatement().v;
            // The parameters in a PREPARE are for its EXECUTE.
            return new Parsed(
                    statement,
                    statement instanceof Command.Prepare
                            ? 0
                            : parser.tokenizer().parameterCount());
        });
    }

    public static Term parseTerm(String text) {
        return read(text, parser -> parser.wholeTerm().v);
    }

    public static SqlType parseType(String text) {
        return read(text, parser -> parser.wholeType().v);
    }

    public static Query parseQuery(String text) {
        return read(text, parser -> parser.wholeQuery().v);
    }

    /** A name that was given as a string, as in {@code nextval('"My".seq')}. Reserved words need no quotes there. */
    public static QualifiedName parseName(String text) {
        Tokenizer tokens = new Tokenizer(text, 0);
        List<Name> parts = new ArrayList<>();
        try {
            for (Token word = tokens.nextToken(); Keywords.isWord(word.getType()); word = tokens.nextToken()) {
                parts.add(new Name(word.getText(), SqlException.NO_POSITION));
                int next = tokens.nextToken().getType();
                if (next == Token.EOF) {
                    return Terms.qualified(parts);
                } else if (next != SqlParser.DOT) {
                    break;
                }
            }
        } catch (SqlException e) {
            if (e.state() != SqlState.SYNTAX_ERROR) {
                throw e.withoutPosition();
            }
        }
        throw new SqlException(SqlState.INVALID_NAME, "invalid name syntax");
    }

    static SqlException tooLong() {
        return new SqlException(
                SqlState.STATEMENT_TOO_COMPLEX, "statement is longer than " + MAX_TEXT_LENGTH + " characters");
    }

    /** The rare text that is deeply nested is read again on a thread of its own, whose stack is known to suffice. */
    private static <T> T read(String text, Function<SqlParser, T> rule) {
        try {
            return rule.apply(parserOf(text));
        } catch (Depth.NeedsLargeStack _) {
            SqlParser parser = parserOf(text);
            parser.depth.assumeLargeStack();
            return LargeStack.call(() -> rule.apply(parser));
        }
    }

    private static SqlParser parserOf(String text) {
        if (text.length() > MAX_TEXT_LENGTH) {
            throw tooLong();
        }
        SqlParser parser = new SqlParser(new UnbufferedTokenStream<>(new Tokenizer(text, 0), 8));
        // Full LL would consult the whole stack of rules on each ambiguity, and the grammar never needs it.
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        return parser;
    }
}
