package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.List;
import org.antlr.v4.runtime.Token;

/** Makes constants from their tokens. */
final class Literals {
    /** Any number of so many digits fits in a long. */
    private static final int SAFE_DIGITS = 18;

    /** No NUMERIC has so many digits, and reading them takes time that grows with the square of their number. */
    private static final int MAX_NUMBER_LENGTH = 150_000;

    private static final BigDecimal BEYOND_LONG =
            BigDecimal.valueOf(Long.MIN_VALUE).negate();

    private Literals() {}

    static Term.Literal of(Token token) {
        int position = token.getStartIndex();
        return switch (token.getType()) {
            case SqlParser.NUMBER -> number(token.getText(), position);
            case SqlParser.TRUE -> new Term.Literal(true, SqlType.BOOLEAN, position);
            case SqlParser.FALSE -> new Term.Literal(false, SqlType.BOOLEAN, position);
            case SqlParser.NULL -> new Term.Literal(null, SqlType.UNKNOWN, position);
            default -> new Term.Literal(token.getText(), SqlType.UNKNOWN, position);
        };
    }

    static Term.Literal string(Name word) {
        return new Term.Literal(word.text(), SqlType.UNKNOWN, word.position());
    }

    static Term.Literal integer(long value, int position) {
        return new Term.Literal(value, value == (int) value ? SqlType.INTEGER : SqlType.BIGINT, position);
    }

    static Term.Literal number(String text, int position) {
        boolean whole = text.indexOf('.') < 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0;
        if (whole && text.length() <= SAFE_DIGITS) {
            return integer(Long.parseLong(text), position);
        }
        BigDecimal value = decimal(text, position);
        return whole && value.unscaledValue().bitLength() < Long.SIZE
                ? integer(value.longValue(), position)
                : new Term.Literal(value, SqlType.NUMERIC, position);
    }

    private static BigDecimal decimal(String text, int position) {
        if (text.length() > MAX_NUMBER_LENGTH) {
            throw overflow(position);
        }
        try {
            return Numbers.checked(new BigDecimal(text));
        } catch (NumberFormatException _) {
            throw overflow(position);
        } catch (SqlException e) {
            throw e.at(position);
        }
    }

    private static SqlException overflow(int position) {
        return Numbers.overflow().at(position);
    }

    static long bigint(String text, int position) {
        if (number(text, position).value() instanceof Long value) {
            return value;
        }
        SqlException error = text.matches("-?\\d+")
                ? new SqlException(
                        SqlState.NUMERIC_OUT_OF_RANGE, "value \"" + text + "\" is out of range for type bigint")
                : new SqlException(
                        SqlState.INVALID_TEXT_REPRESENTATION, "invalid input syntax for type bigint: \"" + text + "\"");
        throw error.at(position);
    }

    /** The sign becomes part of a number, so that the least integer and the least bigint have those types. */
    static Term negate(Term term, int position) {
        return switch (term instanceof Term.Literal literal ? literal.value() : null) {
            case Long value ->
                value == Long.MIN_VALUE
                        ? new Term.Literal(BEYOND_LONG, SqlType.NUMERIC, position)
                        : integer(-value, position);
            case BigDecimal value ->
                value.scale() == 0 && value.compareTo(BEYOND_LONG) == 0
                        ? integer(Long.MIN_VALUE, position)
                        : new Term.Literal(value.negate(), SqlType.NUMERIC, position);
            case null, default -> new Term.Operation("-", List.of(term), position);
        };
    }
}
