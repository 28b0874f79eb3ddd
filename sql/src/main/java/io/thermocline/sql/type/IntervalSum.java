package io.thermocline.sql.type;

/** Adds up the parts of an interval. An overflow is an {@link ArithmeticException}. */
final class IntervalSum {
    private int years;
    private int months;
    private int days;
    private long micros;

    /** A fraction spills into the smaller parts, except that one of a year is rounded to months. */
    void add(long whole, double fraction, IntervalUnit unit) {
        switch (unit) {
            case MICROSECOND, MILLISECOND, SECOND, MINUTE, HOUR -> {
                micros = Math.addExact(micros, Math.multiplyExact(whole, unit.size));
                addMicros(fraction * (double) unit.size);
            }
            case DAY, WEEK -> {
                days = plus(days, Math.multiplyExact(whole, unit.size));
                addDays(fraction * (double) unit.size);
            }
            case MONTH -> {
                months = plus(months, whole);
                addDays(fraction * Interval.DAYS_PER_MONTH);
            }
            case YEAR, DECADE, CENTURY, MILLENNIUM -> {
                years = plus(years, Math.multiplyExact(whole, unit.size / 12));
                months = plus(months, (long) Math.rint(fraction * (double) unit.size));
            }
        }
    }

    private void addDays(double count) {
        days = plus(days, (long) count);
        addMicros(count % 1 * DateTimes.MICROS_PER_DAY);
    }

    /** A half is rounded towards zero. */
    private void addMicros(double count) {
        micros = Math.addExact(micros, (long) count + (Math.abs(count % 1) > 0.5 ? (long) Math.signum(count) : 0));
    }

    private static int plus(int sum, long more) {
        return Math.addExact(sum, Math.toIntExact(more));
    }

    void negate() {
        years = Math.negateExact(years);
        months = Math.negateExact(months);
        days = Math.negateExact(days);
        micros = Math.negateExact(micros);
    }

    Interval toInterval() {
        long allMonths = years * 12L + months;
        if (allMonths != (int) allMonths) {
            throw DateTimes.outOfRange("interval");
        }
        return new Interval((int) allMonths, days, micros);
    }
}
