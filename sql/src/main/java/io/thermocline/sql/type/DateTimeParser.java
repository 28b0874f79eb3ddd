package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.DateTimeLiteral.Clock;
import io.thermocline.sql.type.DateTimeLiteral.Shape;
import io.thermocline.sql.type.DateTimeLiteral.Token;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates, times and timestamps. A literal holds at most one date, one time of day and one zone, in nearly any order
 * and spelling, and each type takes from them what it needs.
 */
final class DateTimeParser {
    private static final int MAX_OFFSET_HOURS = 15;

    private static final Set<String> WEEKDAYS = Set.of(
            "sun",
            "sunday",
            "mon",
            "monday",
            "tue",
            "tues",
            "tuesday",
            "wed",
            "weds",
            "wednesday",
            "thu",
            "thur",
            "thurs",
            "thursday",
            "fri",
            "friday",
            "sat",
            "saturday");
    private static final Set<String> OTHER_KEYWORDS =
            Set.of("am", "pm", "ad", "bc", "at", "on", "today", "tomorrow", "yesterday");

    private final DateTimeLiteral literal;
    private final List<Token> tokens;
    private final boolean timeOnly;
    private final Environment env;
    private int next;

    private final DateFields date;
    private @Nullable Clock clock;
    private @Nullable ZoneId zone;
    private @Nullable String meridiem;
    private @Nullable String era;
    private @Nullable String weekday;
    private @Nullable Instant special;

    private DateTimeParser(DateTimeLiteral literal, boolean timeOnly, Environment env) {
        this.literal = literal;
        this.tokens = literal.tokens();
        this.timeOnly = timeOnly;
        this.env = env;
        this.date = new DateFields(literal);
    }

    static boolean isKeyword(String word) {
        return DateFields.isMonth(word) || WEEKDAYS.contains(word) || OTHER_KEYWORDS.contains(word);
    }

    static Object parse(String text, TypeKind kind, Environment env) {
        DateTimeParser parser = new DateTimeParser(new DateTimeLiteral(text, kind), kind == TypeKind.TIME, env);
        parser.readTokens();
        return kind == TypeKind.TIME ? parser.toTime() : parser.toDated(kind);
    }

    private void readTokens() {
        while (next < tokens.size()) {
            Token token = tokens.get(next++);
            switch (token.shape()) {
                case NUMBER -> number(token.text());
                case WORD -> word(token.text());
                case JOINED -> joined(token.text());
                case CLOCK -> setClock(literal.clock(token.text(), false));
                case SIGNED -> offset(token.text());
            }
        }
    }

    private void number(String text) {
        String whole = DateTimeLiteral.whole(text);
        boolean hasPoint = whole.length() < text.length();
        if (timeOnly || date.isComplete() || (hasPoint && !date.isEmpty())) {
            packedClock(text);
        } else if (hasPoint) {
            date.addJoined(text);
        } else if (text.length() >= 6 && (date.isEmpty() || clock == null)) {
            date.addPacked(text);
        } else {
            date.addNumber(text);
        }
    }

    private void joined(String text) {
        boolean isDate = timeOnly
                ? next == 1
                        && tokens.size() > 1
                        && (tokens.get(1).shape() == Shape.CLOCK
                                || tokens.getLast().shape() == Shape.JOINED)
                : !date.hasMonthAndDay();
        if (isDate) {
            date.addJoined(text);
        } else if (Texts.isDigit(text.charAt(0))) {
            require(clock == null && text.contains("-"));
            packedClock(withoutOffset(text));
        } else {
            zone = once(zone, TimeZones.named(text));
        }
    }

    private void word(String word) {
        switch (word) {
            case "at", "on" -> {}
            case "am", "pm" -> meridiem = once(meridiem, word);
            case "ad", "bc" -> era = once(era, word);
            case "t" -> clockAfterLabel();
            case "j", "jd", "julian" -> julianDay();
            case "now" -> now();
            case "allballs" -> {
                setClock(new Clock(0, 0));
                zone = once(zone, ZoneOffset.UTC);
            }
            default -> {
                if (timeOnly || !dateWord(word)) {
                    ZoneId named = TimeZones.find(word);
                    if (named == null) {
                        throw literal.badSyntax();
                    }
                    zone = once(zone, named);
                }
            }
        }
    }

    private boolean dateWord(String word) {
        switch (word) {
            case "yesterday" -> date.set(today().minusDays(1));
            case "today" -> date.set(today());
            case "tomorrow" -> date.set(today().plusDays(1));
            case "epoch" -> special = once(special, Instant.EPOCH);
            case "infinity" -> special = once(special, Instant.MAX);
            case "-infinity" -> special = once(special, Instant.MIN);
            default -> {
                if (DateFields.isMonth(word)) {
                    date.addMonth(word);
                } else if (WEEKDAYS.contains(word)) {
                    weekday = once(weekday, word);
                } else {
                    return false;
                }
            }
        }
        return true;
    }

    private LocalDate today() {
        return LocalDate.ofInstant(env.transactionTime(), env.zone());
    }

    private void now() {
        OffsetDateTime now = OffsetDateTime.ofInstant(env.transactionTime(), env.zone());
        date.set(now.toLocalDate());
        setClock(DateTimes.toMicros(now.toLocalTime()));
        zone = once(zone, now.getOffset());
    }

    private void clockAfterLabel() {
        require(timeOnly || date.isComplete());
        Token token = labelled();
        if (token.shape() == Shape.CLOCK) {
            setClock(literal.clock(token.text(), false));
        } else {
            packedClock(withoutOffset(token.text()));
        }
    }

    private void julianDay() {
        String days = withoutOffset(labelled().text());
        date.set(DateTimes.FIRST_DATE.plusDays(literal.number(DateTimeLiteral.whole(days), Integer.MAX_VALUE)));
        if (days.contains(".")) {
            setClock((long) (literal.fraction(days) * DateTimes.MICROS_PER_DAY));
        }
    }

    private Token labelled() {
        require(next < tokens.size() && Texts.isDigit(tokens.get(next).text().charAt(0)));
        return tokens.get(next++);
    }

    /** Takes the offset, if any, from a token such as "040506-08", and returns the rest. */
    private String withoutOffset(String text) {
        int minus = text.indexOf('-');
        if (minus < 0) {
            return text;
        }
        offset(text.substring(minus));
        return text.substring(0, minus);
    }

    /** Takes "0405", "040506" or "040506.789". */
    private void packedClock(String text) {
        int digits = DateTimeLiteral.whole(text).length();
        require(digits == 4 || digits == 6);
        setClock(literal.clock(text.substring(0, 2), text.substring(2, 4), text.substring(4)));
    }

    private void setClock(long microsOfDay) {
        setClock(new Clock(microsOfDay / DateTimes.MICROS_PER_HOUR, microsOfDay % DateTimes.MICROS_PER_HOUR));
    }

    private void setClock(Clock found) {
        microsOfDay(found.hours(), found);
        clock = once(clock, found);
    }

    /** Takes "+2", "-0800" or "+05:30:15". */
    private void offset(String text) {
        String[] parts = text.substring(1).split(":", -1);
        require(parts.length <= 3);
        if (parts.length == 1 && parts[0].length() > 2 && NumberText.skipDigits(text, 1) == text.length()) {
            int minutes = parts[0].length() - 2;
            parts = new String[] {parts[0].substring(0, minutes), parts[0].substring(minutes)};
        }
        int seconds = 0;
        for (int i = 0; i < 3; i++) {
            String part = i < parts.length ? parts[i] : "";
            int digits = NumberText.skipDigits(part, 0);
            double value = digits == 0 ? 0 : Double.parseDouble(part.substring(0, digits));
            if (value > (i == 0 ? MAX_OFFSET_HOURS : 59)) {
                throw literal.error(SqlState.INVALID_TIME_ZONE_OFFSET, "time zone displacement out of range");
            }
            require(digits == part.length());
            seconds = seconds * 60 + (int) value;
        }
        zone = once(zone, ZoneOffset.ofTotalSeconds(text.startsWith("-") ? -seconds : seconds));
    }

    private long microsOfDay() {
        if (clock == null) {
            return "pm".equals(meridiem) ? 12 * DateTimes.MICROS_PER_HOUR : 0;
        }
        if (meridiem == null) {
            return microsOfDay(clock.hours(), clock);
        }
        if (clock.hours() > 12) {
            throw literal.fieldOverflow();
        }
        return microsOfDay(clock.hours() % 12 + (meridiem.equals("pm") ? 12 : 0), clock);
    }

    private long microsOfDay(long hours, Clock rest) {
        if (hours > 24 || hours * DateTimes.MICROS_PER_HOUR + rest.microsPastHour() > DateTimes.MICROS_PER_DAY) {
            throw literal.fieldOverflow();
        }
        return hours * DateTimes.MICROS_PER_HOUR + rest.microsPastHour();
    }

    private LocalTime toTime() {
        LocalDate day = date.resolve("bc".equals(era));
        long micros = microsOfDay();
        // The zone is dropped, but it must be one that could have been applied.
        require(clock != null && (day != null || zone == null || zone.getRules().isFixedOffset()));
        return DateTimes.timeOf(micros);
    }

    private Object toDated(TypeKind kind) {
        LocalDate day = date.resolve("bc".equals(era));
        long micros = microsOfDay();
        if (special != null) {
            LocalDateTime local = DateTimes.toLocal(special, ZoneOffset.UTC);
            return kind == TypeKind.TIMESTAMPTZ ? special : kind == TypeKind.DATE ? local.toLocalDate() : local;
        }
        if (day == null) {
            throw literal.badSyntax();
        }
        LocalDateTime local = day.atStartOfDay().plusNanos(micros * 1000);
        try {
            return switch (kind) {
                case DATE -> DateTimes.checked(day);
                case TIMESTAMP -> DateTimes.checked(local);
                default -> DateTimes.toInstant(local, zone == null ? env.zone() : zone);
            };
        } catch (SqlException outOfRange) {
            throw literal.error(outOfRange.state(), (kind == TypeKind.DATE ? "date" : "timestamp") + " out of range");
        }
    }

    private <T> T once(@Nullable T earlier, T value) {
        require(earlier == null);
        return value;
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw literal.badSyntax();
        }
    }
}
