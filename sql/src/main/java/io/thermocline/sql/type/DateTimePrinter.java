package io.thermocline.sql.type;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.StringJoiner;

/** Prints dates and times in PostgreSQL's ISO style, and intervals in its own. */
final class DateTimePrinter {
    private final StringBuilder out = new StringBuilder(32);

    private DateTimePrinter() {}

    static String date(LocalDate date) {
        if (DateTimes.isInfinite(date)) {
            return infinity(date.getYear());
        }
        return new DateTimePrinter().day(date).withEra(date.getYear());
    }

    static String time(LocalTime time) {
        return new DateTimePrinter().clock(DateTimes.toMicros(time)).out.toString();
    }

    static String timestamp(LocalDateTime local) {
        if (DateTimes.isInfinite(local)) {
            return infinity(local.getYear());
        }
        return new DateTimePrinter().dayAndClock(local).withEra(local.getYear());
    }

    static String timestamp(Instant instant, ZoneId zone) {
        if (DateTimes.isInfinite(instant)) {
            return infinity(instant.getEpochSecond());
        }
        ZoneOffset offset = zone.getRules().getOffset(instant);
        LocalDateTime local = LocalDateTime.ofInstant(instant, offset);
        return new DateTimePrinter()
                .dayAndClock(local)
                .offset(offset.getTotalSeconds())
                .withEra(local.getYear());
    }

    /** Each part has its own sign; a plus is shown only after a negative part. */
    static String interval(Interval interval) {
        StringJoiner parts = new StringJoiner(" ");
        int[] counts = {interval.months() / 12, interval.months() % 12, interval.days()};
        String[] units = {" year", " mon", " day"};
        String plus = "";
        for (int i = 0; i < counts.length; i++) {
            if (counts[i] != 0) {
                parts.add((counts[i] > 0 ? plus : "") + counts[i] + units[i] + (counts[i] == 1 ? "" : "s"));
                plus = counts[i] < 0 ? "+" : "";
            }
        }
        if (interval.micros() != 0 || parts.length() == 0) {
            parts.add((interval.micros() < 0 ? "-" : plus) + new DateTimePrinter().clock(interval.micros()).out);
        }
        return parts.toString();
    }

    private static String infinity(long sign) {
        return sign < 0 ? "-infinity" : "infinity";
    }

    private DateTimePrinter dayAndClock(LocalDateTime local) {
        return day(local.toLocalDate()).put(' ').clock(DateTimes.toMicros(local.toLocalTime()));
    }

    private DateTimePrinter day(LocalDate date) {
        int yearOfEra = date.getYear() > 0 ? date.getYear() : 1 - date.getYear();
        return digits(yearOfEra, 4)
                .put('-')
                .digits(date.getMonthValue(), 2)
                .put('-')
                .digits(date.getDayOfMonth(), 2);
    }

    /** Prints the magnitude, taken part by part since the least long has none. */
    private DateTimePrinter clock(long micros) {
        long seconds = Math.abs(micros / DateTimes.MICROS_PER_SECOND);
        long fraction = Math.abs(micros % DateTimes.MICROS_PER_SECOND);
        digits(seconds / 3600, 2).put(':').digits(seconds / 60 % 60, 2).put(':').digits(seconds % 60, 2);
        if (fraction == 0) {
            return this;
        }
        int width = 6;
        for (; fraction % 10 == 0; fraction /= 10) {
            width--;
        }
        return put('.').digits(fraction, width);
    }

    private DateTimePrinter offset(int totalSeconds) {
        int seconds = Math.abs(totalSeconds);
        put(totalSeconds < 0 ? '-' : '+').digits(seconds / 3600, 2);
        if (seconds % 3600 != 0) {
            put(':').digits(seconds / 60 % 60, 2);
        }
        return seconds % 60 == 0 ? this : put(':').digits(seconds % 60, 2);
    }

    private DateTimePrinter digits(long value, int width) {
        for (int place = width - 1; place > 0 && value < Numbers.powerOfTen(place); place--) {
            out.append('0');
        }
        out.append(value);
        return this;
    }

    private DateTimePrinter put(char c) {
        out.append(c);
        return this;
    }

    private String withEra(int year) {
        return out.append(year > 0 ? "" : " BC").toString();
    }
}
