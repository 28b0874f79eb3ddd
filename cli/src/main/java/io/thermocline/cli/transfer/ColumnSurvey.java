package io.thermocline.cli.transfer;

import io.thermocline.cli.spelling.DateOrder;
import io.thermocline.cli.spelling.DateSpelling;
import io.thermocline.cli.spelling.DecimalMark;
import io.thermocline.cli.spelling.NumberSpelling;
import io.thermocline.cli.spelling.TimeSpelling;
import io.thermocline.sql.type.SqlType;
import java.math.BigInteger;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers what one column's values have in common. Its size does not depend on their number. */
final class ColumnSurvey {
    /** The kinds of value that are told from text. */
    enum Family {
        NUMBER,
        DATE,
        TIME,
        BOOLEAN,
        UUID;

        /** Null unless the family has spellings that depend on the rest of the file. */
        static @Nullable Family toSurveyFor(SqlType type) {
            return switch (type.kind()) {
                case SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE -> NUMBER;
                case DATE, TIMESTAMP, TIMESTAMPTZ -> DATE;
                default -> null;
            };
        }
    }

    /** How the values fit one family. */
    private static final class Fit {
        long clear;
        long misfits;

        @Nullable
        Cell firstMisfit;
    }

    private enum Match {
        CLEAR,
        /** Of the family if others clearly are. */
        POSSIBLE,
        NONE
    }

    /** After so many more misfits than fits, a column is plainly not of a family, and is no longer tested for it. */
    private static final int HOPELESS = 20;

    /** Past this, a numeric would spell out more zeros than anyone meant. */
    private static final int MAX_EXACT_EXPONENT = 30;

    private static final int SAFE_BIGINT_CHARS = 18;
    private static final Set<String> NOT_FINITE =
            Set.of("nan", "inf", "-inf", "+inf", "infinity", "-infinity", "+infinity");
    private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    final Field field;
    final Clues<DecimalMark> marks;
    final Clues<DateOrder> orders;

    private final boolean inferring;
    private final Map<Family, Fit> fits = new EnumMap<>(Family.class);
    private boolean hasValues;
    private boolean hasIdentifiers;
    private boolean needsFloat;
    private final boolean orderGiven;
    private final Set<DecimalMark> notBigintUnder = EnumSet.noneOf(DecimalMark.class);
    private @Nullable String currency;
    private boolean hasUndottedDates;
    private boolean hasTimes;
    private boolean hasZones;
    private final Set<String> truthLetters = new HashSet<>();

    /** {@code type} is that of the table's column, or null if one is to be inferred. */
    ColumnSurvey(Field field, @Nullable SqlType type, ImportOptions options) {
        this.field = field;
        this.inferring = type == null;
        this.orderGiven = options.dateOrder != null;
        this.marks =
                new Clues<>(options.decimalMark == null ? List.of(DecimalMark.values()) : List.of(options.decimalMark));
        this.orders = new Clues<>(options.dateOrder == null ? List.of(DateOrder.values()) : List.of(options.dateOrder));
        for (Family family : Family.values()) {
            if (type == null || family == Family.toSurveyFor(type)) {
                fits.put(family, new Fit());
            }
        }
    }

    void add(long line, String text) {
        hasValues = true;
        fits.forEach((family, fit) -> {
            if (!inferring || fit.misfits < fit.clear + HOPELESS) {
                Match match = match(family, line, text);
                fit.clear += match == Match.CLEAR ? 1 : 0;
                if (match == Match.NONE && fit.misfits++ == 0) {
                    fit.firstMisfit = new Cell(line, text);
                }
            }
        });
    }

    private Match match(Family family, long line, String text) {
        return switch (family) {
            case NUMBER -> matchNumber(line, text);
            case DATE -> matchDate(line, text);
            case TIME -> matchTime(text);
            case BOOLEAN -> matchBoolean(text);
            case UUID -> UUID_TEXT.matcher(text).matches() ? Match.CLEAR : Match.NONE;
        };
    }

    private Match matchNumber(long line, String text) {
        NumberSpelling number = NumberSpelling.of(text);
        if (number == null) {
            boolean notFinite = NOT_FINITE.contains(text.toLowerCase(Locale.ROOT));
            needsFloat |= notFinite;
            return notFinite ? Match.POSSIBLE : Match.NONE;
        }
        if (currency == null && !number.currency().isEmpty()) {
            currency = number.currency();
        }
        if (!marks.add(line, text, mark -> plain(number, mark))
                || !(number.currency().isEmpty() || number.currency().equals(currency))) {
            return Match.NONE;
        }
        hasIdentifiers |= number.isIdentifier();
        if (!number.exponent().isEmpty()) {
            int exponent = Math.abs(Integer.parseInt(number.exponent().substring(1)));
            needsFloat |= exponent > MAX_EXACT_EXPONENT;
        }
        return number.mayBeCode() ? Match.POSSIBLE : Match.CLEAR;
    }

    private @Nullable String plain(NumberSpelling number, DecimalMark mark) {
        String plain = number.plain(mark);
        if (plain != null && (plain.indexOf('.') >= 0 || !number.exponent().isEmpty() || !fitsBigint(plain))) {
            notBigintUnder.add(mark);
        }
        return plain;
    }

    private static boolean fitsBigint(String digits) {
        return digits.length() <= SAFE_BIGINT_CHARS
                || (digits.length() <= SAFE_BIGINT_CHARS + 2 && new BigInteger(digits).bitLength() < Long.SIZE);
    }

    private Match matchDate(long line, String text) {
        DateSpelling date = DateSpelling.of(text);
        if (date == null) {
            return text.equals("infinity") || text.equals("-infinity") ? Match.POSSIBLE : Match.NONE;
        }
        // A short year comes first only where the date looks like ISO 8601.
        boolean yearMayLead = orderGiven || date.shape() == DateSpelling.Shape.FIXED || text.indexOf('-') == 2;
        if (!orders.add(line, text, order -> order != DateOrder.YMD || yearMayLead ? date.date(order) : null)) {
            return Match.NONE;
        }
        hasUndottedDates |= date.shape() == DateSpelling.Shape.OPEN;
        if (inferring && !date.time().isEmpty()) {
            TimeSpelling time = TimeSpelling.of(date.time());
            if (time == null) {
                return Match.NONE;
            }
            hasTimes = true;
            hasZones |= time.hasZone();
        }
        return date.mayBeCode() ? Match.POSSIBLE : Match.CLEAR;
    }

    /** 3:16 may be a score or a verse. */
    private static Match matchTime(String text) {
        TimeSpelling time = TimeSpelling.of(text);
        if (time == null || time.hasZone()) {
            return Match.NONE;
        }
        return text.length() > 5 || text.startsWith("0") ? Match.CLEAR : Match.POSSIBLE;
    }

    /** PostgreSQL writes t and f, but either of them alone is more likely a letter. */
    private Match matchBoolean(String text) {
        if (text.equals("t") || text.equals("f")) {
            truthLetters.add(text);
            return truthLetters.size() == 2 ? Match.CLEAR : Match.POSSIBLE;
        }
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false") ? Match.CLEAR : Match.NONE;
    }

    boolean hasValues() {
        return hasValues;
    }

    /** The first currency symbol among the numbers. */
    @Nullable
    String currency() {
        return currency;
    }

    boolean hasUndottedDates() {
        return hasUndottedDates;
    }

    /** Null for text. */
    @Nullable
    Family family() {
        for (Map.Entry<Family, Fit> entry : fits.entrySet()) {
            Fit fit = entry.getValue();
            boolean spoilt = entry.getKey() == Family.NUMBER
                    && (hasIdentifiers || marks.possible().isEmpty());
            if (!inferring || (fit.clear > 0 && fit.misfits == 0 && !spoilt)) {
                return entry.getKey();
            }
        }
        return null;
    }

    SqlType inferredType(DecimalMark mark) {
        return switch (family()) {
            case null -> SqlType.TEXT;
            case NUMBER ->
                needsFloat ? SqlType.DOUBLE : notBigintUnder.contains(mark) ? SqlType.NUMERIC : SqlType.BIGINT;
            case DATE -> hasZones ? SqlType.TIMESTAMPTZ : hasTimes ? SqlType.TIMESTAMP : SqlType.DATE;
            case TIME -> SqlType.TIME;
            case BOOLEAN -> SqlType.BOOLEAN;
            case UUID -> SqlType.UUID;
        };
    }

    /** Why a column that is mostly numbers or dates is text; null if it is no such column. */
    @Nullable
    String whyText() {
        for (Family family : List.of(Family.NUMBER, Family.DATE)) {
            Fit fit = fits.get(family);
            if (fit != null && fit.firstMisfit != null && fit.clear >= fit.misfits && !hasIdentifiers) {
                return fit.firstMisfit + " is not a " + family.name().toLowerCase(Locale.ROOT)
                        + "; --null reads such a value as NULL";
            } else if (fit != null
                    && family == Family.NUMBER
                    && fit.misfits == 0
                    && marks.possible().isEmpty()) {
                return marks.witnesses().getFirst() + " and "
                        + marks.witnesses().getLast() + " have different decimal marks";
            }
        }
        return null;
    }
}
