package io.thermocline.cli.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.thermocline.cli.csv.CsvRow;
import io.thermocline.cli.csv.Formulas;
import io.thermocline.cli.csv.Layout;
import io.thermocline.cli.csv.Sniffer;
import io.thermocline.cli.spelling.DecimalMark;
import io.thermocline.cli.text.Display;
import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One import, from the look at the file's start to the commit. */
final class Importer {
    /** A column of the file, and where its values go. */
    private record Target(Field field, ColumnDef column, ValueReader reader) {}

    private final Session session;
    private final SourceFile source;
    private final ImportOptions options;
    private final Progress progress;

    Importer(Session session, SourceFile source, ImportOptions options, Progress progress) {
        this.session = session;
        this.source = source;
        this.options = options;
        this.progress = progress;
    }

    /** Returns what to tell the user. After a failure, closing the session undoes everything. */
    String importInto(String tableName) throws IOException {
        session.setAutoCommit(false);
        QualifiedName name = TableName.resolve(tableName, session);
        TableDef existing = findTable(name);
        Layout layout = sniff(existing);
        Map<ColumnSurvey, @Nullable ColumnDef> columns = match(fields(layout), existing, layout);
        Survey survey;
        progress.start("Checking", source.sizeBytes());
        try (Rows rows = new Rows(source, layout, options)) {
            survey = Survey.of(rows, layout, List.copyOf(columns.keySet()));
        }
        // A separator at the end of each line makes a column with neither a heading nor values.
        columns.entrySet()
                .removeIf(entry -> entry.getValue() == null
                        && entry.getKey().field.heading().isEmpty()
                        && !entry.getKey().hasValues()
                        && (layout.hasHeader() || existing != null));
        if (columns.isEmpty()) {
            throw new SqlException(SqlState.BAD_FILE_FORMAT, "no column of " + source.name() + " is left to import");
        }
        Conventions conventions = new Conventions(List.copyOf(columns.keySet()), layout.separator());
        TableDef table = existing != null ? existing : create(name, columns, conventions, layout);
        List<Target> targets = new ArrayList<>();
        columns.forEach((found, column) -> {
            if (column == null) {
                throw layout.hasHeader()
                        ? Headings.unknown(found.field, table, layout.first().line())
                        : tooWide(table, layout);
            }
            targets.add(new Target(found.field, column, reader(found, column.type(), conventions, existing != null)));
        });
        long count = load(table, targets, layout, survey);
        session.commit();
        if (survey.total() > 0) {
            progress.note("line " + survey.total() + " looks like a row of totals, and was imported like any other");
        }
        String summary = "Imported " + Display.count(count, "row") + " into "
                + (existing == null ? "the new table " : "") + TableName.sql(name);
        return existing != null ? summary + "." : summary + " (" + definitions(table.liveColumns()) + ").";
    }

    private @Nullable TableDef findTable(QualifiedName name) {
        return switch (TableName.find(name, session)) {
            case null -> null;
            case TableDef table -> table;
            case Relation _ -> throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + name + "\" is not a table");
        };
    }

    private Layout sniff(@Nullable TableDef table) throws IOException {
        Set<String> known = table == null
                ? Set.of()
                : table.liveColumns().stream()
                        .map(column -> Headings.key(column.name()))
                        .collect(Collectors.toSet());
        Sniffer sniffer = new Sniffer(
                source.name(),
                new Sniffer.Given(options.separator, options.headerLine, !options.noQuotes),
                heading -> !known.isEmpty() && known.contains(Headings.key(heading)));
        try (Reader text = source.read()) {
            Layout layout = sniffer.layoutOf(text);
            if (layout.title() != null) {
                progress.note("the header is taken from line " + layout.first().line() + ", and \""
                        + Display.excerpt(layout.title().stripped(0))
                        + "\" above it is skipped; --header overrides that");
            }
            return layout;
        }
    }

    /** The file's columns, without those that the user leaves out. */
    private List<Field> fields(Layout layout) {
        CsvRow first = layout.first();
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < first.size(); i++) {
            String heading = first.isQuoted(i) && !first.stripped(i).isEmpty()
                    ? first.fields().get(i)
                    : first.stripped(i);
            fields.add(new Field(source.name(), i, layout.hasHeader() ? Formulas.unguard(heading) : ""));
        }
        for (String ignored : new LinkedHashSet<>(options.ignored)) {
            String key = Headings.key(ignored);
            if (!fields.removeIf(
                    field -> Headings.key(field.label()).equals(key) || key.equals("column" + (field.index() + 1)))) {
                throw new SqlException(
                                SqlState.UNDEFINED_COLUMN,
                                source.name() + " has no column \"" + ignored + "\" to ignore")
                        .withHint(Spelling.hint(
                                ignored, fields.stream().map(Field::label).toList()));
            }
        }
        return fields;
    }

    /** Each field's survey, yet to be filled, and the table's column for it if there is one. */
    private Map<ColumnSurvey, @Nullable ColumnDef> match(List<Field> fields, @Nullable TableDef table, Layout layout) {
        Map<ColumnSurvey, @Nullable ColumnDef> columns = new LinkedHashMap<>();
        Map<Integer, Field> taken = new HashMap<>();
        for (Field field : fields) {
            ColumnDef column = null;
            if (table != null && !layout.hasHeader()) {
                column = columns.size() < table.liveColumns().size()
                        ? table.liveColumns().get(columns.size())
                        : null;
            } else if (table != null && !field.heading().isEmpty()) {
                column = Headings.find(table, field.heading());
                if (column == null) {
                    throw Headings.unknown(field, table, layout.first().line());
                }
            }
            Field earlier = column == null ? null : taken.put(column.number(), field);
            if (earlier != null) {
                throw Headings.twice(field, earlier, layout.first().line());
            }
            columns.put(
                    new ColumnSurvey(
                            field, column != null ? column.type() : table != null ? SqlType.TEXT : null, options),
                    column);
        }
        return columns;
    }

    private SqlException tooWide(TableDef table, Layout layout) {
        return new SqlException(
                SqlState.BAD_FILE_FORMAT,
                source.name() + " has " + Display.count(layout.first().size(), "column") + ", but table \""
                        + table.name() + "\" has " + table.liveColumns().size());
    }

    /** Creates the table, and enters its columns in {@code columns}. */
    private TableDef create(
            QualifiedName name,
            Map<ColumnSurvey, @Nullable ColumnDef> columns,
            Conventions conventions,
            Layout layout) {
        List<ColumnSurvey> surveys = List.copyOf(columns.keySet());
        List<String> names = Headings.newNames(
                surveys.stream().map(found -> found.field).toList(),
                layout.first().line());
        List<ColumnDef> created = new ArrayList<>();
        for (ColumnSurvey found : surveys) {
            SqlType type = found.inferredType(conventions.decimalMark(found, false));
            ColumnDef column = ColumnDef.plain(created.size(), names.get(created.size()), type);
            if (type.kind().isText() && found.whyText() != null) {
                progress.note("column " + column.name() + " is text, because " + found.whyText());
            }
            created.add(column);
            columns.put(found, column);
        }
        session.execute("CREATE TABLE " + TableName.sql(name) + " (" + definitions(created) + ")")
                .close();
        return requireNonNull(findTable(name));
    }

    private static String definitions(List<ColumnDef> columns) {
        return columns.stream()
                .map(column -> Identifiers.quote(column.name()) + " "
                        + column.type().toString().replace(" without time zone", ""))
                .collect(joining(", "));
    }

    private ValueReader reader(ColumnSurvey found, SqlType type, Conventions conventions, boolean declared) {
        if (type.kind().isNumber() && found.currency() != null) {
            progress.note("the amounts under \"" + Display.excerpt(found.field.label()) + "\" are stored without their "
                    + found.currency());
        }
        DecimalMark mark =
                conventions.decimalMark(found, declared && type.kind().isInteger());
        return new ValueReader(type, mark, conventions.dateOrder(found), found.currency(), session.environment());
    }

    private long load(TableDef table, List<Target> targets, Layout layout, Survey survey) throws IOException {
        Loader loader = new Loader(
                session,
                table,
                targets.stream().map(Target::column).toList(),
                targets.stream().map(Target::field).toList());
        long count = 0;
        progress.start("Importing", source.sizeBytes());
        try (Rows rows = new Rows(source, layout, options)) {
            for (CsvRow row = rows.next(); row != null; row = rows.next()) {
                if (!survey.quotesEverything() || row.extent() > 0) {
                    @Nullable Object[] values = new Object[targets.size()];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = value(rows, row, targets.get(i), survey);
                    }
                    loader.insert(row.line(), values);
                    count++;
                }
            }
        }
        loader.finish();
        return count;
    }

    private @Nullable Object value(Rows rows, CsvRow row, Target target, Survey survey) {
        int index = target.field().index();
        TypeKind kind = target.column().type().kind();
        // A json value keeps its blanks, as text does.
        boolean isText = kind.isText() || (kind == TypeKind.JSON && rows.value(row, index) != null);
        String text = isText ? rows.text(row, index) : rows.value(row, index);
        if (text == null
                || (survey.quotesEverything()
                        && !target.column().notNull()
                        && rows.value(row, index) == null
                        && !isBlanks(text))) {
            return null;
        }
        try {
            return target.reader().read(text);
        } catch (SqlException e) {
            throw Field.placed(target.field().place(row.lineOf(index)), e);
        }
    }

    private static boolean isBlanks(String text) {
        return !text.isEmpty() && text.isBlank();
    }
}
