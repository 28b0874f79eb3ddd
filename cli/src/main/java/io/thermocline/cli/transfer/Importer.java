package io.thermocline.cli.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.thermocline.cli.Progress;
import io.thermocline.cli.csv.CsvRow;
import io.thermocline.cli.csv.Layout;
import io.thermocline.cli.csv.Sniffer;
import io.thermocline.cli.spelling.DecimalMark;
import io.thermocline.cli.text.Display;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.type.SqlType;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One import, from the look at the file's start to the commit. */
final class Importer {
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
        Mapping mapping = new Mapping(source.name(), layout, existing, options);
        Survey survey = survey(layout, mapping);
        mapping.dropEmptyColumns();
        Conventions conventions = new Conventions(mapping.surveys(), layout.separator());
        TableDef table = existing != null ? existing : create(name, mapping.surveys(), conventions, layout);
        List<Target> targets = new ArrayList<>();
        for (ColumnSurvey found : mapping.surveys()) {
            ColumnDef column = mapping.columnFor(targets.size(), table);
            targets.add(new Target(found.field, column, reader(found, column.type(), conventions, existing != null)));
        }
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
            case PartitionTable partition ->
                session.dictionary()
                        .table(partition.tableId())
                        .withLabels(partition.schemaId(), partition.name(), null);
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

    private Survey survey(Layout layout, Mapping mapping) throws IOException {
        progress.start("Checking", source.sizeBytes());
        try (Rows rows = new Rows(source, layout, options)) {
            return Survey.of(rows, layout, mapping.surveys());
        }
    }

    private TableDef create(QualifiedName name, List<ColumnSurvey> surveys, Conventions conventions, Layout layout) {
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
        Loader loader = new Loader(session, table, targets);
        long count = 0;
        progress.start("Importing", source.sizeBytes());
        try (Rows rows = new Rows(source, layout, options)) {
            for (CsvRow row = rows.next(); row != null; row = rows.next()) {
                if (!survey.quotesEverything() || row.extent() > 0) {
                    @Nullable Object[] values = new Object[targets.size()];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = targets.get(i).valueIn(row, rows, survey.quotesEverything());
                    }
                    loader.insert(row.line(), values);
                    count++;
                }
            }
        }
        loader.finish();
        return count;
    }
}
