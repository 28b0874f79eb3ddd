package io.thermocline.sql.syntax;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/**
 * Builds the tree of one term from its operands and operators, which arrive from left to right.
 *
 * <p>An operator that still lacks its right operand waits on a stack. Each new operator first completes those that bind
 * at least as tightly, and what results is its left operand. That is how PostgreSQL's parser resolves them too, so odd
 * cases such as {@code a = NOT b} and {@code a IS NULL = b} come out the same.
 */
final class OperatorChain {
    /** From the loosest to the tightest. */
    private enum Precedence {
        OR,
        AND,
        NOT,
        IS,
        COMPARISON,
        MATCH,
        OTHER,
        SUM,
        PRODUCT,
        POWER,
        AT_TIME_ZONE,
        SIGN,
        OVERLAPS;

        boolean associates() {
            return this != IS && this != COMPARISON && this != MATCH;
        }
    }

    /** @param height that of the operands that it has so far, so 0 for a prefix operator */
    private record Waiting(
            Precedence precedence,
            UnaryOperator<Term> complete,
            int height,
            @Nullable Waiting below) {}

    private record Junction(Token word, List<Term> operands) implements UnaryOperator<Term> {
        @Override
        public Term apply(Term last) {
            operands.add(last);
            int position = word.getStartIndex();
            return word.getType() == SqlParser.AND ? new Term.And(operands, position) : new Term.Or(operands, position);
        }
    }

    private record Match(Term text, Token word, boolean negated) implements UnaryOperator<Term> {
        @Override
        public Term apply(Term pattern) {
            return with(List.of(pattern));
        }

        Term with(List<Term> patternAndEscape) {
            int position = word.getStartIndex();
            boolean similar = word.getType() == SqlParser.SIMILAR;
            Term pattern = similar || patternAndEscape.size() > 1
                    ? Terms.call(similar ? "similar_to_escape" : "like_escape", patternAndEscape, position)
                    : patternAndEscape.getFirst();
            return negatedIf(negated, new Term.Operation(symbolOf(word), List.of(text, pattern), position));
        }
    }

    private final GrammarSupport parser;
    private final int outerHeight;
    private @Nullable Waiting top;
    private @Nullable Term current;
    private int height;

    OperatorChain(GrammarSupport parser) {
        this.parser = parser;
        outerHeight = parser.depth.take();
    }

    void operand(Term term, Token first) {
        current = term;
        boolean onlyGrouped =
                first.getType() == SqlParser.OPEN && !(term instanceof Term.Row || term instanceof Term.Subquery);
        height = onlyGrouped ? parser.depth.take() : Depth.above(parser.depth.take(), term.position());
    }

    Term finish() {
        while (top != null) {
            completeTop(top);
        }
        parser.depth.report(Math.max(outerHeight, height));
        return requireNonNull(current);
    }

    void prefix(Token operator) {
        parser.depth.enter(operator);
        int position = operator.getStartIndex();
        top = switch (operator.getType()) {
            case SqlParser.NOT -> new Waiting(Precedence.NOT, term -> new Term.Not(term, position), 0, top);
            case SqlParser.MINUS -> new Waiting(Precedence.SIGN, term -> Literals.negate(term, position), 0, top);
            default ->
                new Waiting(
                        operator.getType() == SqlParser.PLUS ? Precedence.SIGN : Precedence.OTHER,
                        term -> new Term.Operation(operator.getText(), List.of(term), position),
                        0,
                        top);
        };
    }

    void infix(Token symbol) {
        Precedence precedence = precedenceOf(symbol);
        Term left = left(precedence, symbol);
        await(precedence, right -> new Term.Operation(symbol.getText(), List.of(left, right), symbol.getStartIndex()));
    }

    void junction(Token word) {
        Precedence precedence = word.getType() == SqlParser.AND ? Precedence.AND : Precedence.OR;
        Term left = completeTighterThan(precedence);
        if (top != null && top.precedence == precedence && top.complete instanceof Junction junction) {
            junction.operands.add(left);
            replaceTop(top, junction);
        } else {
            await(precedence, new Junction(word, new ArrayList<>(List.of(left))));
        }
    }

    void isDistinct(Token is, boolean negated) {
        Term left = left(Precedence.IS, is);
        await(Precedence.IS, right -> negatedIf(negated, new Term.IsDistinct(left, right, is.getStartIndex())));
    }

    void between(Token first, boolean negated, boolean symmetric, Term low) {
        Term left = left(Precedence.MATCH, first);
        await(
                Precedence.MATCH,
                high -> negatedIf(negated, new Term.Between(left, low, high, symmetric, first.getStartIndex())));
    }

    void match(Token word, boolean negated) {
        await(Precedence.MATCH, new Match(left(Precedence.MATCH, word), word, negated));
    }

    void escape(Token word) {
        Term pattern = completeTighterThan(Precedence.MATCH);
        if (top == null || !(top.complete instanceof Match match)) {
            throw parser.syntaxError(word);
        }
        replaceTop(top, escape -> match.with(List.of(pattern, escape)));
    }

    void atTimeZone(Token at) {
        Term left = left(Precedence.AT_TIME_ZONE, at);
        await(Precedence.AT_TIME_ZONE, zone -> Terms.call("timezone", List.of(zone, left), at.getStartIndex()));
    }

    void overlaps(Token word) {
        Term left = left(Precedence.OVERLAPS, word);
        await(Precedence.OVERLAPS, right -> Terms.overlaps(left, right, word.getStartIndex()));
    }

    void cast(Token colons, SqlType type) {
        wrap(new Term.Cast(requireNonNull(current), type, colons.getStartIndex()));
    }

    /** An end that is left out lies beyond that of every array. */
    void slice(Token bracket, @Nullable Term first, @Nullable Term last) {
        int position = bracket.getStartIndex();
        Term from = requireNonNullElse(first, Literals.integer(1, position));
        Term to = requireNonNullElse(last, Literals.integer(Integer.MAX_VALUE, position));
        wrap(Terms.call("array_slice", List.of(requireNonNull(current), from, to), position));
    }

    void subscript(Token bracket, @Nullable Term index, Token close) {
        if (index == null) {
            throw parser.syntaxError(close);
        }
        wrap(Terms.call("array_element", List.of(requireNonNull(current), index), bracket.getStartIndex()));
    }

    /** {@code what} is the token type of NULL, TRUE, FALSE or UNKNOWN. */
    void is(Token first, boolean negated, int what) {
        Term left = left(Precedence.IS, first);
        int position = first.getStartIndex();
        Boolean truth = what == SqlParser.UNKNOWN ? null : what == SqlParser.TRUE;
        wrap(
                what == SqlParser.NULL
                        ? new Term.IsNull(left, negated, position)
                        : negatedIf(negated, new Term.IsTruth(left, truth, position)));
    }

    void in(Token first, boolean negated, List<Term> values) {
        Term left = left(Precedence.MATCH, first);
        int position = first.getStartIndex();
        wrap(negatedIf(
                negated,
                values.size() == 1 && values.getFirst() instanceof Term.Subquery subquery
                        ? new Term.QuantifiedQuery(left, "=", false, subquery.query(), position)
                        : new Term.InList(left, values, position)));
    }

    /** {@code x NOT LIKE ANY (y)} is {@code NOT (x LIKE ALL (y))}. */
    void quantified(Token operator, boolean negated, boolean all, List<Term> right) {
        Term left = left(precedenceOf(operator), operator);
        int position = operator.getStartIndex();
        if (right.size() > 1) {
            throw SyntaxErrors.of(
                    "ANY and ALL take one array or one subquery", right.get(1).position());
        }
        wrap(negatedIf(
                negated,
                right.getFirst() instanceof Term.Subquery subquery
                        ? new Term.QuantifiedQuery(left, symbolOf(operator), all != negated, subquery.query(), position)
                        : new Term.QuantifiedArray(
                                left, symbolOf(operator), all != negated, right.getFirst(), position)));
    }

    /** The left operand of an operator. */
    private Term left(Precedence precedence, Token operator) {
        while (top != null && top.precedence.compareTo(precedence) >= 0) {
            if (top.precedence == precedence && !precedence.associates()) {
                throw parser.syntaxError(operator);
            }
            completeTop(top);
        }
        return requireNonNull(current);
    }

    private Term completeTighterThan(Precedence precedence) {
        while (top != null && top.precedence.compareTo(precedence) > 0) {
            completeTop(top);
        }
        return requireNonNull(current);
    }

    private void completeTop(Waiting waiting) {
        if (waiting.height == 0) {
            parser.depth.leave();
        }
        current = waiting.complete.apply(requireNonNull(current));
        height = Depth.above(Math.max(height, waiting.height), current.position());
        top = waiting.below;
    }

    private void await(Precedence precedence, UnaryOperator<Term> complete) {
        top = new Waiting(precedence, complete, Math.max(height, parser.depth.take()), top);
    }

    /** Gives the current term to the operator on top, which then waits for one more. */
    private void replaceTop(Waiting waiting, UnaryOperator<Term> complete) {
        top = new Waiting(waiting.precedence, complete, Math.max(height, waiting.height), waiting.below);
    }

    private void wrap(Term term) {
        current = term;
        height = Depth.above(Math.max(height, parser.depth.take()), term.position());
    }

    private static Term negatedIf(boolean negated, Term term) {
        return negated ? new Term.Not(term, term.position()) : term;
    }

    private static Precedence precedenceOf(Token operator) {
        return switch (operator.getType()) {
            case SqlParser.SYMBOL -> Precedence.OTHER;
            case SqlParser.LIKE, SqlParser.ILIKE -> Precedence.MATCH;
            case SqlParser.PLUS, SqlParser.MINUS -> Precedence.SUM;
            case SqlParser.STAR, SqlParser.SLASH, SqlParser.PERCENT -> Precedence.PRODUCT;
            case SqlParser.CARET -> Precedence.POWER;
            default -> Precedence.COMPARISON;
        };
    }

    private static String symbolOf(Token operator) {
        return switch (operator.getType()) {
            case SqlParser.LIKE -> "~~";
            case SqlParser.ILIKE -> "~~*";
            case SqlParser.SIMILAR -> "~";
            default -> operator.getText();
        };
    }

    void field(Name name) {
        wrap(new Term.Field(requireNonNull(current), name.text(), name.position()));
    }
}
