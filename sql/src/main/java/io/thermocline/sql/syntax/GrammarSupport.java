package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.jspecify.annotations.Nullable;

/** What the generated parser inherits: its reaction to errors, and the helpers that its actions call by plain name. */
abstract class GrammarSupport extends org.antlr.v4.runtime.Parser {
    /** From this row of a {@code VALUES} list on, memory matters more than reading each literal twice. */
    private static final int FIRST_PACKED_ROW = 1000;

    private static final Set<String> CODE_POINT_COLLATIONS = Set.of("C", "POSIX", "default", "ucs_basic");

    final Depth depth = new Depth();

    GrammarSupport(TokenStream input) {
        super(input);
        setBuildParseTree(false);
        setErrorHandler(new FailAtOnce());
    }

    /** The first error is the only one. Its place is the furthest token seen, since all before it fitted some rule. */
    private final class FailAtOnce extends DefaultErrorStrategy {
        @Override
        public void reportError(org.antlr.v4.runtime.Parser parser, RecognitionException e) {
            throw syntaxError(tokenizer().last());
        }

        @Override
        public Token recoverInline(org.antlr.v4.runtime.Parser parser) {
            throw syntaxError(tokenizer().last());
        }

        @Override
        public void sync(org.antlr.v4.runtime.Parser parser) {
            // A token that fits nowhere fails the next match, so there is no need to look for it before each loop.
        }
    }

    @Override
    public Token consume() {
        Token token = getCurrentToken();
        int type = token.getType();
        if (type == SqlParser.OPEN || type == SqlParser.OPEN_BRACKET) {
            depth.enter(token);
        } else if (type == SqlParser.CLOSE || type == SqlParser.CLOSE_BRACKET) {
            depth.leave();
        }
        return super.consume();
    }

    Tokenizer tokenizer() {
        return (Tokenizer) _input.getTokenSource();
    }

    SqlException syntaxError(Token at) {
        return SyntaxErrors.near(SyntaxErrors.PLAIN, tokenizer().sql(), at.getStartIndex(), at.getStopIndex() + 1);
    }

    void requireKind(Ddl.Target target, Ddl.Kind kind) {
        if (target.kind() != kind) {
            refuse("this form of ALTER " + target.kind(), getCurrentToken());
        }
    }

    static int at(Token token) {
        return token.getStartIndex();
    }

    static String upper(Token word) {
        return word.getText().toUpperCase(Locale.ROOT);
    }

    /** The constant that is spelt like the keyword. */
    static <E extends Enum<E>> E constant(Class<E> type, Token keyword) {
        return Enum.valueOf(type, upper(keyword));
    }

    Name previousName() {
        Token word = _input.LT(-1);
        return new Name(word.getText(), at(word));
    }

    Name label(Token word) {
        if (!Keywords.isWord(word.getType())) {
            throw syntaxError(word);
        }
        return previousName();
    }

    <T> Source<T> source(T tree, ParserRuleContext rule) {
        int start = at(rule.getStart());
        return new Source<>(
                tree, tokenizer().sql().substring(start, rule.getStop().getStopIndex() + 1), start);
    }

    /** In {@code OPERATOR(...)}, every operator has the precedence of those that the grammar does not know. */
    static Token asSymbol(Token operator) {
        CommonToken symbol = new CommonToken(SqlParser.SYMBOL, operator.getText());
        symbol.setStartIndex(operator.getStartIndex());
        symbol.setStopIndex(operator.getStopIndex());
        return symbol;
    }

    int modifier(boolean negative, Token number) {
        try {
            return Integer.parseInt((negative ? "-" : "") + number.getText());
        } catch (NumberFormatException _) {
            throw syntaxError(number);
        }
    }

    void addRow(List<List<Term>> rows, List<Term> row) {
        rows.add(
                rows.size() < FIRST_PACKED_ROW ? row : new PackedRow(tokenizer().sql(), row));
    }

    /** The query that has just been read as a term, now that the next token shows it to go on. */
    Query queryOf(List<Term> terms) {
        if (terms.size() == 1 && terms.getFirst() instanceof Term.Subquery subquery) {
            return subquery.query();
        }
        throw syntaxError(getCurrentToken());
    }

    /** The same for one that was read as a table. */
    Query queryOf(From item) {
        if (item instanceof From.Derived derived && derived.alias() == null && !derived.lateral()) {
            return derived.query();
        }
        throw syntaxError(getCurrentToken());
    }

    /** Only a join or a query may stand in parentheses, and its alias follows them. */
    From parenthesised(From item, Token close, From.@Nullable Alias alias) {
        if (item instanceof From.Derived derived && derived.alias() == null && !derived.lateral()) {
            return new From.Derived(derived.query(), false, alias);
        } else if (item instanceof From.Join join && join.alias() == null) {
            return new From.Join(
                    join.type(),
                    join.left(),
                    join.right(),
                    join.on(),
                    join.using(),
                    join.natural(),
                    alias,
                    join.position());
        }
        throw syntaxError(close);
    }

    void refuse(String feature, Token at) {
        throw SqlException.unsupported(feature).at(at(at));
    }

    void refuseSecondStatement(Token first) {
        throw SyntaxErrors.of("cannot insert multiple commands into a prepared statement", at(first));
    }

    /** Text has one order, so to ask for that one changes nothing. */
    static void requireCodePointOrder(QualifiedName collation) {
        if (!CODE_POINT_COLLATIONS.contains(collation.name())) {
            throw SqlException.unsupported("collation \"" + collation + "\"")
                    .withHint("Text sorts by code point, as in the collation \"C\".")
                    .at(collation.position());
        }
    }

    static void requireCatalog(Name schema) {
        if (!schema.text().equals("pg_catalog")) {
            throw SqlException.unsupported("an operator outside pg_catalog").at(schema.position());
        }
    }

    static void requireBtree(Name method) {
        if (!method.text().equals("btree")) {
            throw SqlException.unsupported("index method \"" + method + "\"").at(method.position());
        }
    }

    /** The one storage parameter that is taken. It is a hint that cannot change any result, and pages ignore it. */
    static void requireFillFactor(Name parameter) {
        if (!parameter.text().equals("fillfactor")) {
            throw SqlException.unsupported("storage parameter \"" + parameter + "\"")
                    .at(parameter.position());
        }
    }

    static void checkFillFactor(String percent, Token at) {
        if (!percent.matches("[1-9][0-9]|100")) {
            throw new SqlException(
                            SqlState.INVALID_PARAMETER, "value " + percent + " out of bounds for option \"fillfactor\"")
                    .withDetail("Valid values are between \"10\" and \"100\".")
                    .at(at(at));
        }
    }

    /** Without objects, the words are roles. */
    Security grantOf(Token verb, Token way, List<Name> words, Security.@Nullable Objects objects, List<Name> roles) {
        boolean grants = verb.getType() == SqlParser.GRANT;
        if (grants != (way.getType() == SqlParser.TO) || (objects == null && words.isEmpty())) {
            throw syntaxError(way);
        }
        return objects == null
                ? new Security.Membership(grants, words, roles)
                : new Security.Privileges(grants, words, objects, roles);
    }
}
