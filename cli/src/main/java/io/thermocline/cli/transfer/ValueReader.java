package io.thermocline.cli.transfer;

import static java.util.Objects.requireNonNull;

import io.thermocline.cli.spelling.DateOrder;
import io.thermocline.cli.spelling.DateSpelling;
import io.thermocline.cli.spelling.DecimalMark;
import io.thermocline.cli.spelling.NumberSpelling;
import io.thermocline.cli.spelling.TimeSpelling;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the text of one column into values of its type. SQL's input functions have the last word on each. */
record ValueReader(
        SqlType type,
        DecimalMark mark,
        DateOrder order,
        @Nullable String currency,
        Environment environment) {
    /** What spreadsheets write in other languages. */
    private static final Map<String, Boolean> TRUTH = Map.of(
            "wahr",
            true,
            "falsch",
            false,
            "vrai",
            true,
            "faux",
            false,
            "verdadero",
            true,
            "vero",
            true,
            "falso",
            false,
            "ja",
            true,
            "nein",
            false);

    /** Dates that SQL reads without assuming an order, and that mean the same on any day. */
    private static final Pattern PLAIN_DATE =
            Pattern.compile("\\d{4,}-.*|\\d{8}(?:[T ].*)?|-?infinity", Pattern.CASE_INSENSITIVE);

    private static final Pattern DAY_COUNT = Pattern.compile("\\d{5}(?:[.,]\\d+)?");
    private static final Pattern NO_VALUE =
            Pattern.compile("n/?a|null|none|nil|nan|-+|\\?|#.{2,12}", Pattern.CASE_INSENSITIVE);
    private static final int MAX_WHOLE_DIGITS = 19;

    Object read(String text) {
        try {
            return switch (type.kind()) {
                case SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE -> number(text);
                case DATE, TIMESTAMP, TIMESTAMPTZ -> date(text);
                case TIME -> parse(TimeSpelling.plain(text));
                case BOOLEAN -> TRUTH.containsKey(lower(text)) ? requireNonNull(TRUTH.get(lower(text))) : parse(text);
                default -> parse(text);
            };
        } catch (SqlException e) {
            throw NO_VALUE.matcher(text).matches() && !type.kind().isText()
                    ? e.withHint("If it stands for no value, use --null '" + text + "'.")
                    : e;
        }
    }

    private Object number(String text) {
        NumberSpelling number = NumberSpelling.of(text);
        if (number == null) {
            return parse(text);
        }
        String plain = number.plain(mark);
        if (plain == null) {
            throw invalid(SqlState.INVALID_TEXT_REPRESENTATION, text)
                    .withDetail("The decimal mark is a " + lower(mark.name()) + ".");
        } else if (!number.currency().isEmpty() && !number.currency().equals(currency)) {
            throw invalid(SqlState.INVALID_TEXT_REPRESENTATION, text)
                    .withDetail("Earlier amounts are in " + currency + ".");
        } else if (!type.kind().isInteger()
                || (plain.indexOf('.') < 0 && number.exponent().isEmpty())) {
            return parse(plain);
        }
        // Spreadsheets and data frames write 12 as 12.0.
        BigDecimal exact = (BigDecimal) TextForm.parse(SqlType.NUMERIC, plain, environment);
        BigDecimal whole = exact.setScale(0, RoundingMode.DOWN);
        if (whole.compareTo(exact) != 0 || whole.precision() > MAX_WHOLE_DIGITS) {
            throw invalid(SqlState.INVALID_TEXT_REPRESENTATION, text);
        }
        return parse(whole.toPlainString());
    }

    private Object date(String text) {
        DateSpelling spelt = DateSpelling.of(text);
        if (spelt == null) {
            if (PLAIN_DATE.matcher(text).matches()) {
                return parse(text);
            }
            throw invalid(SqlState.INVALID_DATETIME_FORMAT, text)
                    .withHint(
                            DAY_COUNT.matcher(text).matches()
                                    ? "This may be a spreadsheet's count of days. Format the column as dates, and save"
                                            + " it again."
                                    : null);
        }
        LocalDate day = spelt.date(order);
        if (day == null) {
            throw new SqlException(SqlState.DATETIME_OVERFLOW, "date/time field value out of range: \"" + text + "\"");
        } else if (spelt.time().isEmpty()) {
            return type.kind() == TypeKind.DATE ? day : parse(day.toString());
        }
        TimeSpelling time = type.kind() == TypeKind.DATE ? TimeSpelling.of(spelt.time()) : null;
        if (time != null && !time.isMidnight()) {
            throw invalid(SqlState.INVALID_DATETIME_FORMAT, text).withDetail("A date would lose the time of day.");
        }
        return parse(day + " " + TimeSpelling.plain(spelt.time()));
    }

    private Object parse(String text) {
        return TextForm.parse(type, text, environment);
    }

    private SqlException invalid(SqlState state, String text) {
        return new SqlException(state, "invalid input syntax for type " + type.bare() + ": \"" + text + "\"");
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
