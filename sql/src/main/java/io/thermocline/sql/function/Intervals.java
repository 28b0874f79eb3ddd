package io.thermocline.sql.function;

import static io.thermocline.sql.type.DateTimes.MICROS_PER_DAY;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_SECOND;
import static io.thermocline.sql.type.Interval.DAYS_PER_MONTH;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Interval;
import java.util.function.DoubleUnaryOperator;

/** Arithmetic on intervals. Where fields must be traded, a month is 30 days and a day 24 hours. */
final class Intervals {
    private static final int SECONDS_PER_DAY = 86_400;

    private Intervals() {}

    static Interval of(long months, long days, long micros) {
        if (months != (int) months || days != (int) days) {
            throw outOfRange();
        }
        return new Interval((int) months, (int) days, micros);
    }

    static Interval add(Interval a, Interval b) {
        return of((long) a.months() + b.months(), (long) a.days() + b.days(), micros(a.micros(), 1, b.micros()));
    }

    static Interval subtract(Interval a, Interval b) {
        return add(a, negate(b));
    }

    static Interval negate(Interval a) {
        if (a.micros() == Long.MIN_VALUE) {
            throw outOfRange();
        }
        return of(-(long) a.months(), -(long) a.days(), -a.micros());
    }

    static Interval multiply(Interval a, double factor) {
        return scale(a, field -> field * factor);
    }

    static Interval divide(Interval a, double divisor) {
        if (divisor == 0) {
            throw Errors.divisionByZero();
        }
        return scale(a, field -> field / divisor);
    }

    /** Scales each field, and hands its fraction down to the next smaller one. */
    private static Interval scale(Interval a, DoubleUnaryOperator scale) {
        double months = scale.applyAsDouble(a.months());
        double days = scale.applyAsDouble(a.days());
        double spareDays = toSixPlaces((months - (int) truncate(months)) * DAYS_PER_MONTH);
        double spareSeconds =
                toSixPlaces((days - (int) truncate(days) + spareDays - (int) spareDays) * SECONDS_PER_DAY);
        double micros = scale.applyAsDouble((double) a.micros()) + spareSeconds % SECONDS_PER_DAY * MICROS_PER_SECOND;
        long wholeDays = (long) (int) days + (int) spareDays + (int) (spareSeconds / SECONDS_PER_DAY);
        return of(
                truncate(months),
                truncate(days) == (int) days ? wholeDays : truncate(days),
                truncate(Math.rint(micros)));
    }

    static Interval justifyHours(Interval a) {
        long days = a.days() + a.micros() / MICROS_PER_DAY;
        long micros = a.micros() % MICROS_PER_DAY;
        int borrowed = borrowed(days, micros);
        return of(a.months(), days - borrowed, micros + borrowed * MICROS_PER_DAY);
    }

    static Interval justifyDays(Interval a) {
        long months = (long) a.months() + a.days() / DAYS_PER_MONTH;
        long days = a.days() % DAYS_PER_MONTH;
        long borrowed = borrowed(months, days);
        return of(months - borrowed, days + borrowed * DAYS_PER_MONTH, a.micros());
    }

    /** Moves as much as possible into the larger fields, and gives all fields one sign. */
    static Interval justify(Interval a) {
        long days = (long) a.months() * DAYS_PER_MONTH + a.days() + a.micros() / MICROS_PER_DAY;
        long micros = a.micros() % MICROS_PER_DAY;
        int borrowed = borrowed(days, micros);
        days -= borrowed;
        return of(days / DAYS_PER_MONTH, days % DAYS_PER_MONTH, micros + borrowed * MICROS_PER_DAY);
    }

    /** What the larger field must give up for the smaller one to take its sign: 1, -1 or 0. */
    private static int borrowed(long larger, long smaller) {
        return Long.signum(larger) == -Long.signum(smaller) ? Long.signum(larger) : 0;
    }

    /** So many units, and some microseconds more. */
    static long micros(long count, long microsPerUnit, long more) {
        try {
            return Math.addExact(Math.multiplyExact(count, microsPerUnit), more);
        } catch (ArithmeticException _) {
            throw outOfRange();
        }
    }

    static long truncate(double x) {
        if (Double.isNaN(x) || Math.abs(x) >= 0x1p63) {
            throw outOfRange();
        }
        return (long) x;
    }

    private static double toSixPlaces(double x) {
        return Math.rint(x * 1e6) / 1e6;
    }

    static SqlException outOfRange() {
        return DateTimes.outOfRange("interval");
    }
}
