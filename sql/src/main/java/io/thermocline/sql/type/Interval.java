package io.thermocline.sql.type;

/**
 * A span of time. Its parts are kept apart because months and days vary in length. They are ordered as if a month had
 * 30 days and a day 24 hours, so {@link #compareTo} finds intervals equal that {@link #equals} tells apart.
 */
public record Interval(int months, int days, long micros) implements Comparable<Interval> {
    public static final Interval ZERO = new Interval(0, 0, 0);
    public static final int DAYS_PER_MONTH = 30;

    /** The whole days of the span, rounded down. */
    long spanDays() {
        return (long) months * DAYS_PER_MONTH + days + Math.floorDiv(micros, DateTimes.MICROS_PER_DAY);
    }

    /** What the span has beyond {@link #spanDays}. */
    long spanMicros() {
        return Math.floorMod(micros, DateTimes.MICROS_PER_DAY);
    }

    @Override
    public int compareTo(Interval other) {
        int byDays = Long.compare(spanDays(), other.spanDays());
        return byDays != 0 ? byDays : Long.compare(spanMicros(), other.spanMicros());
    }

    /** As PostgreSQL prints it: "1 year 2 mons -3 days +04:05:06.7". */
    @Override
    public String toString() {
        return DateTimePrinter.interval(this);
    }
}
