package io.thermocline.perf.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Columns of fixed width, so that rows can be printed as they come. */
public final class TextTable<T> {
    private record Column<T>(String heading, int width, Function<T, String> cell) {}

    private final List<Column<T>> columns = new ArrayList<>();

    /** Adds a column of text, aligned left. */
    public TextTable<T> text(String heading, int width, Function<T, String> cell) {
        columns.add(new Column<>(heading, -width, cell));
        return this;
    }

    /** Adds a column of numbers, aligned right. */
    public TextTable<T> number(String heading, int width, String format, ToDoubleFunction<T> cell) {
        columns.add(new Column<>(heading, width, row -> format(format, cell.applyAsDouble(row))));
        return this;
    }

    public static String format(String format, double number) {
        return Double.isFinite(number) ? String.format(Locale.ROOT, format, number) : "n/a";
    }

    public String heading() {
        return line(Column::heading);
    }

    public String row(T row) {
        return line(column -> column.cell().apply(row));
    }

    private String line(Function<Column<T>, String> text) {
        return columns.stream()
                .map(column -> String.format("%" + column.width() + "s", text.apply(column)))
                .collect(Collectors.joining("  "))
                .stripTrailing();
    }
}
