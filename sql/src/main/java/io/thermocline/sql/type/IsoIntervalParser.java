package io.thermocline.sql.type;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the durations of ISO 8601: "P1Y2M3DT4H5M6S", "P0001-02-03T04:05:06" and "P00010203T040506". */
final class IsoIntervalParser {
    private static final String NUMBER = "(-?(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?[0-9]++)?+)";
    private static final Pattern DESIGNATED = Pattern.compile(NUMBER + "([A-Z])");

    /** Beyond this a double does not hold every whole number. */
    private static final double MAX_NUMBER = 1e15;

    /** The half of a duration that comes before the T, or after it. */
    private record Half(String designators, List<IntervalUnit> units, Pattern packed, Pattern separated) {
        Half(String designators, List<IntervalUnit> units, int firstWidth, char separator) {
            this(
                    designators,
                    units,
                    Pattern.compile("([0-9]{" + firstWidth + "})([0-9]{2})([0-9]{2}(?:\\.[0-9]*+)?)"),
                    Pattern.compile(NUMBER + "(?:" + separator + NUMBER + "(?:" + separator + NUMBER + ")?)?"));
        }
    }

    private static final Half DATE = new Half(
            "YMDW", List.of(IntervalUnit.YEAR, IntervalUnit.MONTH, IntervalUnit.DAY, IntervalUnit.WEEK), 4, '-');
    private static final Half TIME =
            new Half("HMS", List.of(IntervalUnit.HOUR, IntervalUnit.MINUTE, IntervalUnit.SECOND), 2, ':');

    private final DateTimeLiteral literal;
    private final IntervalSum sum = new IntervalSum();

    private IsoIntervalParser(DateTimeLiteral literal) {
        this.literal = literal;
    }

    static Interval parse(String text, DateTimeLiteral literal) {
        if (text.equals("P")) {
            throw literal.badSyntax();
        }
        IsoIntervalParser parser = new IsoIntervalParser(literal);
        int t = text.indexOf('T');
        parser.read(text.substring(1, t < 0 ? text.length() : t), DATE);
        parser.read(t < 0 ? "" : text.substring(t + 1), TIME);
        return parser.sum.toInterval();
    }

    private void read(String text, Half half) {
        for (Pattern pattern : List.of(half.packed, half.separated)) {
            Matcher positional = pattern.matcher(text);
            if (positional.matches()) {
                for (int i = 0; i < 3 && positional.group(i + 1) != null; i++) {
                    add(positional.group(i + 1), half.units.get(i));
                }
                return;
            }
        }
        Matcher part = DESIGNATED.matcher(text);
        for (int at = 0; at < text.length(); at = part.end()) {
            int index = part.region(at, text.length()).lookingAt() ? half.designators.indexOf(part.group(2)) : -1;
            if (index < 0) {
                throw literal.badSyntax();
            }
            add(part.group(1), half.units.get(index));
        }
    }

    private void add(String number, IntervalUnit unit) {
        double value = Double.parseDouble(number);
        if (Math.abs(value) > MAX_NUMBER) {
            throw literal.fieldOverflow();
        }
        sum.add((long) value, value % 1, unit);
    }
}
