package io.thermocline.sql.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Texts;
import java.util.BitSet;
import java.util.function.Function;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.CommonTokenFactory;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenFactory;
import org.antlr.v4.runtime.TokenSource;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into tokens as PostgreSQL does. A token's text is its value: a folded name, the contents of a string, or
 * the index of a parameter.
 *
 * <p>It adds JDBC's convention to that: {@code ?} is a parameter, and {@code ??} is a question mark in an operator.
 * Right after an operand, one question mark is enough for the operator.
 */
final class Tokenizer implements TokenSource {
    private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`";

    /** An operator that has none of these cannot end in a sign, which makes {@code a<-1} three tokens. */
    private static final String UNUSUAL_CHARACTERS = "~!@#%^&|`?";

    private static final int MAX_OPERATOR_LENGTH = 63;

    private final String sql;
    private int position;
    private @Nullable Token last;
    private int typeBeforeLast;
    private int parentheses;

    /** By their depth, the parentheses of {@code DISTINCT ON} and {@code OPERATOR}, which end no operand. */
    private final BitSet valueFollows = new BitSet(0);

    private int questionMarks;
    private int highestParameter;

    Tokenizer(String sql, int position) {
        this.sql = sql;
        this.position = position;
    }

    String sql() {
        return sql;
    }

    int parameterCount() {
        return Math.max(questionMarks, highestParameter);
    }

    /** The furthest token that the parser has asked for. */
    Token last() {
        return requireNonNull(last);
    }

    @Override
    public Token nextToken() {
        skipSpace();
        int start = position;
        try {
            CommonToken token = scan();
            token.setStartIndex(start);
            token.setStopIndex(position - 1);
            typeBeforeLast = lastType();
            last = token;
            return token;
        } catch (SqlException e) {
            throw e.at(start);
        }
    }

    private CommonToken scan() {
        int c = peek(0);
        return switch (c) {
            case Characters.END -> new CommonToken(Token.EOF, "");
            case ',' -> take(SqlParser.COMMA, ",");
            case '(' -> open();
            case ')' -> close();
            case '[' -> take(SqlParser.OPEN_BRACKET, "[");
            case ']' -> take(SqlParser.CLOSE_BRACKET, "]");
            case ';' -> take(SqlParser.SEMICOLON, ";");
            case ':' -> peek(1) == ':' ? take(SqlParser.DOUBLE_COLON, "::") : take(SqlParser.COLON, ":");
            case '.' -> Characters.isDigit(peek(1)) ? number() : take(SqlParser.DOT, ".");
            case '\'' -> string(SqlParser.STRING, QuotedText::plain);
            case '"' -> quotedName(QuotedText::name);
            case '$' ->
                Characters.isDigit(peek(1)) ? numberedParameter() : string(SqlParser.STRING, QuotedText::dollar);
            case '?' -> peek(1) == '?' ? operator() : followsOperand() ? existence() : questionMark();
            default -> Characters.isDigit(c) ? number() : Characters.startsWord(c) ? wordOrPrefixedQuote() : operator();
        };
    }

    private CommonToken open() {
        valueFollows.set(
                parentheses++,
                lastType() == SqlParser.OPERATOR
                        || (lastType() == SqlParser.ON && typeBeforeLast == SqlParser.DISTINCT));
        return take(SqlParser.OPEN, "(");
    }

    private CommonToken close() {
        parentheses = Math.max(0, parentheses - 1);
        return take(SqlParser.CLOSE, ")");
    }

    private int lastType() {
        return last == null ? Token.INVALID_TYPE : last.getType();
    }

    private int peek(int ahead) {
        return Characters.at(sql, position + ahead);
    }

    private CommonToken take(int type, String text) {
        position += text.length();
        return new CommonToken(type, text);
    }

    private void skipSpace() {
        while (true) {
            if (Characters.isSpace(peek(0))) {
                position++;
            } else if (peek(0) == '-' && peek(1) == '-') {
                position = lineEnd(sql, position);
            } else if (peek(0) == '/' && peek(1) == '*') {
                skipBlockComment();
            } else {
                return;
            }
        }
    }

    static int lineEnd(String sql, int from) {
        int index = from;
        while (index < sql.length() && !Characters.isLineEnd(sql.charAt(index))) {
            index++;
        }
        return index;
    }

    private void skipBlockComment() {
        int start = position;
        int open = 0;
        do {
            if (peek(0) == Characters.END) {
                throw SyntaxErrors.near("unterminated /* comment", sql, start, position);
            }
            int change = sql.startsWith("/*", position) ? 1 : sql.startsWith("*/", position) ? -1 : 0;
            open += change;
            position += change == 0 ? 1 : 2;
        } while (open > 0);
    }

    private CommonToken wordOrPrefixedQuote() {
        int letter = peek(0) | 0x20;
        if (peek(1) == '\'') {
            return switch (letter) {
                case 'e' -> string(SqlParser.STRING, QuotedText::escaped);
                case 'n' -> string(SqlParser.NATIONAL_STRING, QuotedText::plain);
                case 'b', 'x' ->
                    throw SqlException.unsupported("a bit string").withHint("Write bytes as '\\x1f'::bytea.");
                default -> word();
            };
        }
        if (letter == 'u' && peek(1) == '&' && (peek(2) == '\'' || peek(2) == '"')) {
            return peek(2) == '"' ? quotedName(QuotedText::unicode) : string(SqlParser.STRING, QuotedText::unicode);
        }
        return word();
    }

    /** Only ASCII letters are folded, as in PostgreSQL. */
    private CommonToken word() {
        int start = position;
        while (Characters.continuesWord(peek(0))) {
            position++;
        }
        char[] folded = new char[Math.min(position - start, Parser.MAX_NAME_BYTES + 1)];
        for (int i = 0; i < folded.length; i++) {
            char c = sql.charAt(start + i);
            folded[i] = c >= 'A' && c <= 'Z' ? (char) (c | 0x20) : c;
        }
        String word = checkedName(new String(folded));
        boolean afterDot = lastType() == SqlParser.DOT;
        return new CommonToken(afterDot ? SqlParser.IDENTIFIER : Keywords.typeOfWord(word), word);
    }

    private CommonToken quotedName(Function<QuotedText, String> reader) {
        int start = position;
        CommonToken token = string(SqlParser.IDENTIFIER, reader);
        if (checkedName(token.getText()).isEmpty()) {
            throw SyntaxErrors.near("zero-length delimited identifier", sql, start, position);
        }
        return token;
    }

    private static String checkedName(String name) {
        // No char takes more than three bytes.
        if (name.length() > Parser.MAX_NAME_BYTES
                || (name.length() > Parser.MAX_NAME_BYTES / 3 && name.getBytes(UTF_8).length > Parser.MAX_NAME_BYTES)) {
            throw new SqlException(
                    SqlState.NAME_TOO_LONG, "identifier is longer than " + Parser.MAX_NAME_BYTES + " bytes");
        }
        return Texts.requireValid(name);
    }

    private CommonToken string(int type, Function<QuotedText, String> reader) {
        QuotedText quoted = new QuotedText(sql, position);
        String value = Texts.requireValid(reader.apply(quoted));
        position = quoted.end();
        return new CommonToken(type, value);
    }

    private CommonToken number() {
        int start = position;
        skipDigits();
        if (peek(0) == '.' && peek(1) != '.') {
            position++;
            skipDigits();
        }
        if ((peek(0) | 0x20) == 'e') {
            int marks = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
            if (Characters.isDigit(peek(marks))) {
                position += marks;
                skipDigits();
            }
        }
        if (lastType() == SqlParser.MAXSIZE && Characters.startsWord(peek(0))) {
            while (Characters.continuesWord(peek(0))) {
                position++;
            }
            return new CommonToken(SqlParser.SIZE, sql.substring(start, position));
        }
        refuseJunk("numeric literal", start);
        return new CommonToken(SqlParser.NUMBER, sql.substring(start, position));
    }

    private void skipDigits() {
        while (Characters.isDigit(peek(0))) {
            position++;
        }
    }

    private void refuseJunk(String what, int start) {
        if (Characters.startsWord(peek(0))) {
            while (Characters.continuesWord(peek(0))) {
                position++;
            }
            throw SyntaxErrors.near("trailing junk after " + what, sql, start, position);
        }
    }

    private CommonToken numberedParameter() {
        int start = position++;
        int number = 0;
        for (; Characters.isDigit(peek(0)); position++) {
            number = Math.min(number * 10 + peek(0) - '0', Parser.MAX_PARAMETERS + 1);
        }
        refuseJunk("parameter", start);
        if (number == 0) {
            throw new SqlException(SqlState.UNDEFINED_PARAMETER, "there is no parameter $0");
        }
        highestParameter = Math.max(highestParameter, number);
        return parameter(number);
    }

    /** Whether the question mark here stands where no parameter can. */
    private boolean followsOperand() {
        return switch (lastType()) {
            case SqlParser.STRING, SqlParser.NULL, SqlParser.END, SqlParser.CLOSE_BRACKET -> true;
            case SqlParser.CLOSE -> !valueFollows.get(parentheses);
            default -> Keywords.isOnlyOperand(lastType());
        };
    }

    /** The operators {@code ?}, {@code ?|} and {@code ?&} of jsonb. */
    private CommonToken existence() {
        return take(SqlParser.SYMBOL, peek(1) == '|' ? "?|" : peek(1) == '&' ? "?&" : "?");
    }

    private CommonToken questionMark() {
        position++;
        return parameter(++questionMarks);
    }

    private CommonToken parameter(int number) {
        if (questionMarks > 0 && highestParameter > 0) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "cannot mix ? and $n parameters in one statement")
                    .withHint("Write the operator ? as ??.");
        }
        if (number > Parser.MAX_PARAMETERS) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX, "statement has more than " + Parser.MAX_PARAMETERS + " parameters");
        }
        return new CommonToken(SqlParser.PARAMETER, Integer.toString(number - 1));
    }

    private CommonToken operator() {
        int start = position;
        boolean unusual = false;
        while (position - start <= MAX_OPERATOR_LENGTH && continuesOperator()) {
            unusual |= UNUSUAL_CHARACTERS.indexOf(peek(0)) >= 0;
            position += peek(0) == '?' ? 2 : 1;
        }
        while (!unusual && position - start > 1 && (peek(-1) == '+' || peek(-1) == '-')) {
            position--;
        }
        if (position == start) {
            Texts.requireValid(sql.substring(start, start + 1));
            throw SyntaxErrors.near(SyntaxErrors.PLAIN, sql, start, start + 1);
        } else if (position - start > MAX_OPERATOR_LENGTH) {
            throw SyntaxErrors.near("operator too long", sql, start, position);
        }
        String symbol = sql.substring(start, position);

        if (unusual) {
            symbol = symbol.equals("!=") ? "<>" : symbol.replace("??", "?");
        }
        return new CommonToken(Keywords.typeOfSymbol(symbol), symbol);
    }

    private boolean continuesOperator() {
        return switch (peek(0)) {
            case '?' -> peek(1) == '?';
            case '-' -> peek(1) != '-';
            case '/' -> peek(1) != '*';
            default -> OPERATOR_CHARACTERS.indexOf(peek(0)) >= 0;
        };
    }

    // ANTLR asks for the rest only to recover from errors, which this parser never does.

    @Override
    public int getLine() {
        return 0;
    }

    @Override
    public int getCharPositionInLine() {
        return -1;
    }

    @Override
    public @Nullable CharStream getInputStream() {
        return null;
    }

    @Override
    public String getSourceName() {
        return "statement";
    }

    @Override
    public void setTokenFactory(TokenFactory<?> factory) {
        throw new UnsupportedOperationException();
    }

    @Override
    public TokenFactory<?> getTokenFactory() {
        return CommonTokenFactory.DEFAULT;
    }
}
