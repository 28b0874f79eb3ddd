package io.thermocline.jdbc;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.Term;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which columns of the changed rows the application wants back as generated keys. */
sealed interface KeyRequest {
    record None() implements KeyRequest {}

    /** What the statement's own {@code RETURNING} lists. */
    record All() implements KeyRequest {}

    /** As in H2: serial and identity columns, then the primary key's, then those with a computed default. */
    record Generated() implements KeyRequest {}

    record Named(List<String> names) implements KeyRequest {}

    record Numbered(List<Integer> numbers) implements KeyRequest {}

    static KeyRequest none() {
        return new None();
    }

    static KeyRequest of(int flag) throws SQLException {
        return switch (flag) {
            case Statement.NO_GENERATED_KEYS -> none();
            case Statement.RETURN_GENERATED_KEYS -> new Generated();
            default -> throw Errors.invalid(flag + " is neither RETURN_GENERATED_KEYS nor NO_GENERATED_KEYS");
        };
    }

    static KeyRequest of(int @Nullable [] numbers) {
        return numbers == null || numbers.length == 0
                ? none()
                : new Numbered(Arrays.stream(numbers).boxed().toList());
    }

    static KeyRequest of(String @Nullable [] names) {
        return names == null || names.length == 0
                ? none()
                : new Named(Arrays.stream(names).toList());
    }

    /** Whether {@link #pick} can fail, which had better be known before any row is changed. */
    default boolean namesColumns() {
        return this instanceof Named || this instanceof Numbered;
    }

    /** The indexes of the wanted columns. */
    default int[] pick(List<Column> columns) throws SQLException {
        List<Integer> picked = new ArrayList<>();
        switch (this) {
            case None _ -> {}
            case All _ -> IntStream.range(0, columns.size()).forEach(picked::add);
            case Generated _ -> {
                addEach(columns, KeyRequest::counts, picked);
                addEach(columns, KeyRequest::isInPrimaryKey, picked);
                addEach(columns, KeyRequest::hasComputedDefault, picked);
            }
            case Named(List<String> names) -> {
                Header header = new Header(columns);
                for (String name : names) {
                    picked.add(header.find(unquoted(Errors.required(name, "column's name"))) - 1);
                }
            }
            case Numbered(List<Integer> numbers) -> {
                for (int number : numbers) {
                    picked.add(Errors.index(number, columns.size(), "column"));
                }
            }
        }
        return picked.stream().mapToInt(Integer::intValue).toArray();
    }

    private static void addEach(List<Column> columns, BiPredicate<TableDef, ColumnDef> test, List<Integer> picked) {
        for (int i = 0; i < columns.size(); i++) {
            TableDef table = columns.get(i).table();
            ColumnDef source = columns.get(i).source();
            if (table != null && source != null && !picked.contains(i) && test.test(table, source)) {
                picked.add(i);
            }
        }
    }

    private static boolean counts(TableDef table, ColumnDef column) {
        return JdbcTypes.isAutoIncrement(column);
    }

    private static boolean isInPrimaryKey(TableDef table, ColumnDef column) {
        IndexDef key = table.primaryKey();
        return key != null && key.columns().contains(column.number());
    }

    private static boolean hasComputedDefault(TableDef table, ColumnDef column) {
        Formula formula = column.defaultValue();
        if (formula == null) {
            return false;
        }
        Term term = Parser.parseTerm(formula.text());
        return !((term instanceof Term.Cast cast ? cast.operand() : term) instanceof Term.Literal);
    }

    private static String unquoted(String name) {
        boolean quoted = name.length() > 2 && name.startsWith("\"") && name.endsWith("\"");
        return quoted ? name.substring(1, name.length() - 1).replace("\"\"", "\"") : name;
    }
}
