package io.thermocline.cli.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.thermocline.cli.spelling.DateOrder;
import io.thermocline.cli.spelling.DateSpelling;
import io.thermocline.cli.spelling.DecimalMark;
import io.thermocline.cli.spelling.NumberSpelling;
import io.thermocline.cli.text.Display;
import io.thermocline.cli.transfer.ColumnSurvey.Family;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settles how a column spells its numbers or dates. Its own values count first, then those of the other columns, and
 * last what is all but universal in such a file. Where that leaves a doubt, the user is asked.
 */
final class Conventions {
    private final char separator;
    private final List<DecimalMark> provenMarks;
    private final List<DateOrder> provenOrders;

    Conventions(List<ColumnSurvey> columns, char separator) {
        this.separator = separator;
        this.provenMarks = proven(columns, Family.NUMBER, column -> column.marks);
        this.provenOrders = proven(columns, Family.DATE, column -> column.orders);
    }

    private static <T extends Enum<T>> List<T> proven(
            List<ColumnSurvey> columns, Family family, Function<ColumnSurvey, Clues<T>> clues) {
        return columns.stream()
                .filter(column -> column.family() == family)
                .map(column -> clues.apply(column).possible())
                .filter(possible -> possible.size() == 1)
                .map(List::getFirst)
                .distinct()
                .toList();
    }

    /** {@code whole} is whether the table's column takes only whole numbers. */
    DecimalMark decimalMark(ColumnSurvey column, boolean whole) {
        if (column.family() != Family.NUMBER) {
            return DecimalMark.POINT;
        }
        List<DecimalMark> possible = column.marks.possible();
        Cell ambiguous = column.marks.ambiguous();
        if (possible.isEmpty()) {
            throw conflict(column, column.marks, SqlState.INVALID_TEXT_REPRESENTATION, "decimal mark");
        } else if (possible.size() == 1 || ambiguous == null) {
            return possible.getFirst();
        }
        DecimalMark usual = usualMark(ambiguous.text().contains(","), whole);
        if (usual != null) {
            return usual;
        }
        NumberSpelling number = requireNonNull(NumberSpelling.of(ambiguous.text()));
        throw ambiguity(
                        column,
                        ambiguous,
                        SqlState.INVALID_TEXT_REPRESENTATION,
                        possible.stream().map(number::plain))
                .withHint("Say which with --decimal point or --decimal comma.");
    }

    /** For a column of values such as 1,234 or 1.234. */
    private @Nullable DecimalMark usualMark(boolean withComma, boolean whole) {
        if (provenMarks.size() == 1) {
            // Between commas, a bare 1.234 is too likely a fraction to be overruled by another column.
            boolean unlikely = separator == ',' && !withComma && provenMarks.getFirst() == DecimalMark.COMMA;
            return unlikely && !whole ? null : provenMarks.getFirst();
        } else if (withComma) {
            return whole || separator == ',' ? DecimalMark.POINT : null;
        } else if (whole) {
            return separator == ';' ? DecimalMark.COMMA : null;
        }
        return separator == ';' ? null : DecimalMark.POINT;
    }

    DateOrder dateOrder(ColumnSurvey column) {
        if (column.family() != Family.DATE) {
            return DateOrder.YMD;
        }
        List<DateOrder> possible = column.orders.possible();
        Cell ambiguous = column.orders.ambiguous();
        if (possible.isEmpty()) {
            throw conflict(column, column.orders, SqlState.INVALID_DATETIME_FORMAT, "order of day and month");
        } else if (possible.size() == 1 || ambiguous == null) {
            return possible.getFirst();
        } else if (provenOrders.size() == 1 && possible.containsAll(provenOrders)) {
            return provenOrders.getFirst();
        } else if (!column.hasUndottedDates()) {
            return DateOrder.DMY;
        }
        DateSpelling date = requireNonNull(DateSpelling.of(ambiguous.text()));
        throw ambiguity(
                        column,
                        ambiguous,
                        SqlState.INVALID_DATETIME_FORMAT,
                        possible.stream().map(date::date))
                .withHint(possible.stream()
                        .map(order -> "--date-order " + order.name().toLowerCase(Locale.ROOT))
                        .collect(joining(" or ", "Say which with ", ".")));
    }

    private static SqlException ambiguity(
            ColumnSurvey column, Cell cell, SqlState state, Stream<? extends @Nullable Object> readings) {
        return new SqlException(
                state,
                column.field.place(cell.line()) + ": \"" + cell.text() + "\" is ambiguous: it could be "
                        + readings.map(String::valueOf).collect(joining(" or ")) + ", and no other value settles it");
    }

    private static SqlException conflict(ColumnSurvey column, Clues<?> clues, SqlState state, String what) {
        Cell last = clues.witnesses().getLast();
        Cell before = clues.witnesses().get(clues.witnesses().size() - 2);
        return new SqlException(
                state,
                column.field.place(last.line()) + ": \"" + Display.excerpt(last.text()) + "\" has another " + what
                        + " than " + before);
    }
}
