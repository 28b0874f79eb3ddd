package io.thermocline.cli.transfer;

import io.thermocline.cli.csv.CsvRow;
import io.thermocline.cli.csv.Formulas;
import io.thermocline.cli.csv.Layout;
import io.thermocline.cli.text.Display;
import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which column of the file goes to which column of the table. */
final class Mapping {
    private final String file;
    private final Layout layout;
    private final @Nullable TableDef table;
    private final List<ColumnSurvey> surveys = new ArrayList<>();
    private final Map<Field, ColumnDef> columns = new HashMap<>();

    /** Refuses a heading that {@code table} lacks. That is null if it is yet to be created. */
    Mapping(String file, Layout layout, @Nullable TableDef table, ImportOptions options) {
        this.file = file;
        this.layout = layout;
        this.table = table;
        Map<Integer, Field> taken = new HashMap<>();
        for (Field field : without(options.ignored, fields())) {
            ColumnDef column = table == null ? null : match(field, surveys.size(), table);
            SqlType type = table == null ? null : SqlType.TEXT;
            if (column != null) {
                Field earlier = taken.put(column.number(), field);
                if (earlier != null) {
                    throw Headings.twice(field, earlier, layout.first().line());
                }
                columns.put(field, column);
                type = column.type();
            }
            surveys.add(new ColumnSurvey(field, type, options));
        }
    }

    private List<Field> fields() {
        CsvRow first = layout.first();
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < first.size(); i++) {
            String heading = first.isQuoted(i) && !first.stripped(i).isEmpty()
                    ? first.fields().get(i)
                    : first.stripped(i);
            fields.add(new Field(file, i, layout.hasHeader() ? Formulas.unguard(heading) : ""));
        }
        return fields;
    }

    private List<Field> without(List<String> ignored, List<Field> fields) {
        for (String name : ignored) {
            if (fields.stream().noneMatch(field -> isCalled(name, field))) {
                throw new SqlException(SqlState.UNDEFINED_COLUMN, file + " has no column \"" + name + "\" to ignore")
                        .withHint(Spelling.hint(
                                name, fields.stream().map(Field::label).toList()));
            }
        }
        return fields.stream()
                .filter(field -> ignored.stream().noneMatch(name -> isCalled(name, field)))
                .toList();
    }

    private static boolean isCalled(String name, Field field) {
        String key = Headings.key(name);
        return key.equals(Headings.key(field.label())) || key.equals("column" + (field.index() + 1));
    }

    /** Null for a field that may turn out to be empty throughout. */
    private @Nullable ColumnDef match(Field field, int position, TableDef table) {
        if (!layout.hasHeader()) {
            return position < table.liveColumns().size() ? table.liveColumns().get(position) : null;
        } else if (field.heading().isEmpty()) {
            return null;
        }
        ColumnDef column = Headings.find(table, field.heading());
        if (column == null) {
            throw Headings.unknown(field, table, layout.first().line());
        }
        return column;
    }

    /** One for each column that is imported, in the file's order. */
    List<ColumnSurvey> surveys() {
        return surveys;
    }

    /** Once the file is surveyed. A separator at the end of each line makes a column without a heading or values. */
    void dropEmptyColumns() {
        if (layout.hasHeader() || table != null) {
            surveys.removeIf(found ->
                    found.field.heading().isEmpty() && !found.hasValues() && !columns.containsKey(found.field));
        }
        if (surveys.isEmpty()) {
            throw new SqlException(SqlState.BAD_FILE_FORMAT, "no column of " + file + " is left to import");
        }
    }

    /** The column of {@code target}, which is the given table or the one made from the surveys, for a survey. */
    ColumnDef columnFor(int surveyIndex, TableDef target) {
        Field field = surveys.get(surveyIndex).field;
        ColumnDef column = table == null ? target.liveColumns().get(surveyIndex) : columns.get(field);
        if (column != null) {
            return column;
        } else if (layout.hasHeader()) {
            throw Headings.unknown(field, target, layout.first().line());
        }
        throw new SqlException(
                SqlState.BAD_FILE_FORMAT,
                file + " has " + Display.count(layout.first().size(), "column") + ", but table \"" + target.name()
                        + "\" has " + target.liveColumns().size());
    }
}
