package io.thermocline.sql.syntax;

import io.thermocline.sql.SqlException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** The {@code DAY TO SECOND(3)} of an interval. Types do not record fields, so they are applied here or refused. */
record IntervalFields(Token first, Token last, List<Integer> precision) {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[+-]?\\d+");
    private static final Pattern DAYS_AND_HOURS = Pattern.compile("([+-]?\\d+)\\s+([+-]?\\d+)");
    private static final Pattern ENDS_IN_NUMBER = Pattern.compile("(?:^|\\s)[+-]?[\\d.]++$");
    private static final Pattern ENDS_IN_TWO_PART_TIME = Pattern.compile("(^|\\s)([+-]?)(\\d++:\\d++)$");

    /** Fields that end in SECOND keep every value whole, so they say no more than the precision. */
    TypeName narrow(TypeName interval) {
        if (last.getType() != SqlParser.SECOND) {
            throw SqlException.unsupported("an interval type that ends in " + GrammarSupport.upper(last))
                    .at(first.getStartIndex());
        }
        return precision.isEmpty() ? interval : interval.with(precision);
    }

    static Term literal(Token string, List<Integer> precision, @Nullable IntervalFields fields) {
        TypeName type = new TypeName("interval", string.getStartIndex()).with(precision);
        return fields == null
                ? type.literal(string)
                : fields.literal(string.getText().strip(), type);
    }

    /** The last field is the unit of a number that has none, and anything smaller is cut off. */
    private Term literal(String text, TypeName type) {
        int position = type.position();
        Term string = Literals.string(new Name(withUnits(text), position));
        if (last.getType() == SqlParser.SECOND) {
            return new Term.Cast(string, narrow(type).resolve(), position);
        }
        Term interval = new Term.Cast(string, type.resolve(), position);
        if (WHOLE_NUMBER.matcher(text).matches()) {
            return interval;
        }
        return Terms.call(
                "date_trunc", List.of(Literals.string(new Name(last.getText(), position)), interval), position);
    }

    private String withUnits(String text) {
        Matcher daysAndHours = DAYS_AND_HOURS.matcher(text);
        if (last.getType() == SqlParser.HOUR && daysAndHours.matches()) {
            return daysAndHours.group(1) + " day " + daysAndHours.group(2) + " hour";
        } else if (ENDS_IN_NUMBER.matcher(text).find()) {
            return text + " " + last.getText();
        } else if (first.getType() == SqlParser.MINUTE && last.getType() == SqlParser.SECOND) {
            return ENDS_IN_TWO_PART_TIME.matcher(text).replaceFirst("$1$200:$3");
        }
        return text;
    }
}
