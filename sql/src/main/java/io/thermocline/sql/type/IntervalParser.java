package io.thermocline.sql.type;

import io.thermocline.sql.type.DateTimeLiteral.Clock;
import io.thermocline.sql.type.DateTimeLiteral.Token;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads intervals in PostgreSQL's form, "1 year 2 days 03:04 ago", and in the SQL standard's, "1-2 3 4:05:06". It goes
 * from right to left, so that it meets each unit before its number.
 */
final class IntervalParser {
    private static final Set<IntervalUnit> SECOND_UNITS = EnumSet.range(IntervalUnit.MICROSECOND, IntervalUnit.SECOND);
    private static final Set<IntervalUnit> CLOCK_UNITS = EnumSet.range(IntervalUnit.MICROSECOND, IntervalUnit.HOUR);

    private final DateTimeLiteral literal;
    private final IntervalFields fields;
    private final IntervalSum sum = new IntervalSum();
    private final Set<IntervalUnit> seen = EnumSet.noneOf(IntervalUnit.class);

    /** The unit of the next number to the left; null if no number may stand there. */
    private @Nullable IntervalUnit unit;

    private boolean ago;

    private IntervalParser(DateTimeLiteral literal, IntervalFields fields) {
        this.literal = literal;
        this.fields = fields;
        this.unit = fields.last;
    }

    static Interval parse(String text, IntervalFields fields) {
        DateTimeLiteral literal = new DateTimeLiteral(text, TypeKind.INTERVAL);
        try {
            return text.startsWith("P")
                    ? IsoIntervalParser.parse(text, literal)
                    : new IntervalParser(literal, fields).read();
        } catch (ArithmeticException _) {
            throw literal.fieldOverflow();
        }
    }

    private Interval read() {
        for (Token token : literal.tokens().reversed()) {
            String text = token.text();
            switch (token.shape()) {
                case WORD -> word(text);
                case NUMBER, JOINED, CLOCK -> quantity(text, 1);
                case SIGNED -> quantity(text.substring(1), text.startsWith("-") ? -1 : 1);
            }
        }
        if (seen.isEmpty()) {
            throw literal.badSyntax();
        }
        if (ago) {
            sum.negate();
        }
        return sum.toInterval();
    }

    private void word(String word) {
        unit = IntervalUnit.named(word);
        if (word.equals("ago")) {
            ago = true;
        } else if (unit == null) {
            throw literal.badSyntax();
        }
    }

    private void quantity(String text, int sign) {
        int dash = text.indexOf('-');
        if (text.contains(":")) {
            Clock clock = literal.clock(text, fields == IntervalFields.MINUTE_TO_SECOND);
            sum.add(sign * clock.hours(), 0, IntervalUnit.HOUR);
            sum.add(sign * clock.microsPastHour(), 0, IntervalUnit.MICROSECOND);
            claim(CLOCK_UNITS);
            unit = IntervalUnit.DAY;
        } else if (dash >= 0) {
            long years = literal.number(text.substring(0, dash), Integer.MAX_VALUE);
            sum.add(sign * (years * 12 + literal.number(text.substring(dash + 1), 11)), 0, IntervalUnit.MONTH);
            claim(Set.of(IntervalUnit.MONTH));
            unit = IntervalUnit.MONTH;
        } else {
            number(text, sign);
        }
    }

    private void number(String text, int sign) {
        long whole = literal.number(DateTimeLiteral.whole(text), Long.MAX_VALUE);
        double fraction = literal.fraction(text);
        IntervalUnit its = unit;
        if (its == null) {
            throw literal.badSyntax();
        }
        sum.add(sign * whole, sign * fraction, its);
        claim(its == IntervalUnit.SECOND && fraction != 0 ? SECOND_UNITS : Set.of(its));
        if (its == IntervalUnit.HOUR) {
            unit = IntervalUnit.DAY;
        }
    }

    private void claim(Set<IntervalUnit> units) {
        if (!Collections.disjoint(seen, units)) {
            throw literal.badSyntax();
        }
        seen.addAll(units);
    }
}
