package io.thermocline.cli.shell;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.TableElement;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What {@code \d} and its kin show. */
final class Descriptions {
    /** A table of text, with a line above it and any number below. */
    record Sheet(String title, List<String> headings, List<List<String>> rows, List<String> footer) {}

    private final Dictionary dictionary;
    private final SearchPath path;
    private final Placements placements;

    Descriptions(Session session) {
        this.dictionary = session.dictionary();
        this.path = session.searchPath();
        this.placements = new Placements(session.tablespaceNames(), session.zone());
    }

    Sheet schemas(String pattern) {
        Pattern name = NamePattern.of(pattern).name();
        List<List<String>> rows = dictionary.schemas().stream()
                .filter(schema -> name.matcher(schema.name()).matches())
                .filter(schema -> !pattern.isEmpty() || !(schema.isBuiltIn() || schema.equals(Dictionary.TEMPORARY)))
                .map(schema -> List.of(schema.name()))
                .toList();
        return new Sheet("Schemas", List.of("Name"), rows, List.of());
    }

    /** Unless the pattern has a schema, from every schema that is not built in. */
    Sheet list(Backslash command, String pattern) {
        NamePattern names = NamePattern.of(pattern);
        boolean indexes = command == Backslash.INDEXES;
        List<List<String>> rows = matching(names)
                .filter(relation -> names.schema() != null || !relation.isBuiltIn())
                .filter(relation ->
                        command == Backslash.DESCRIBE ? !(relation instanceof IndexDef) : command == listedBy(relation))
                .map(relation -> List.of(
                        schemaOf(relation),
                        relation.name(),
                        relation instanceof IndexDef index
                                ? nameOf(dictionary.table(index.tableId()))
                                : kind(relation).toLowerCase(Locale.ROOT)))
                .toList();
        String title = command == Backslash.DESCRIBE
                ? "Relations"
                : command.name().charAt(0) + command.name().substring(1).toLowerCase(Locale.ROOT);
        return new Sheet(title, List.of("Schema", "Name", indexes ? "Table" : "Type"), rows, List.of());
    }

    List<Sheet> describe(String pattern) {
        if (pattern.isEmpty()) {
            return List.of(list(Backslash.DESCRIBE, ""));
        }
        NamePattern names = NamePattern.of(pattern);
        List<Sheet> sheets = matching(names)
                .filter(relation -> names.schema() != null || isVisible(relation))
                .map(this::describe)
                .toList();
        if (sheets.isEmpty()) {
            throw new SqlException(SqlState.UNDEFINED_TABLE, "no relation is named " + pattern)
                    .withHint(path.hint(
                            dictionary,
                            new QualifiedName(null, pattern.toLowerCase(Locale.ROOT), SqlException.NO_POSITION)));
        }
        return sheets;
    }

    private Stream<Relation> matching(NamePattern names) {
        return dictionary.schemas().stream()
                .filter(schema -> names.schema() == null
                        || names.schema().matcher(schema.name()).matches())
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .filter(relation -> names.name().matcher(relation.name()).matches());
    }

    private Sheet describe(Relation relation) {
        String title = kind(relation) + " \"" + schemaOf(relation) + "." + relation.name() + "\""
                + (relation.comment() == null ? "" : ": " + relation.comment());
        return switch (relation) {
            case TableDef table -> columns(title, table.liveColumns(), constraints(table));
            case ViewDef view ->
                columns(
                        title,
                        view.columns(),
                        section("Query:", view.query().text().lines()));
            case VirtualTable view -> columns(title, view.columns(), List.of());
            case PartitionTable partition -> {
                TableDef table = dictionary.table(partition.tableId());
                yield columns(title, table.liveColumns(), section("Partition of:", Stream.of(nameOf(table))));
            }
            case IndexDef index -> {
                TableDef table = dictionary.table(index.tableId());
                yield columns(
                        title,
                        index.columns().stream().map(table.columns()::get).toList(),
                        section("On " + nameOf(table) + ":", Stream.of(index(table, index))));
            }
            case SequenceDef sequence ->
                new Sheet(
                        title,
                        List.of("Type", "Start", "Minimum", "Maximum", "Increment", "Cycles"),
                        List.of(Stream.of(
                                        sequence.type(),
                                        sequence.start(),
                                        sequence.minimum(),
                                        sequence.maximum(),
                                        sequence.increment(),
                                        sequence.cycle() ? "yes" : "no")
                                .map(String::valueOf)
                                .toList()),
                        List.of());
        };
    }

    private Sheet columns(String title, List<ColumnDef> columns, List<String> footer) {
        int shown = columns.stream().anyMatch(column -> column.comment() != null) ? 5 : 4;
        List<List<String>> rows = columns.stream()
                .map(column -> List.of(
                                column.name(),
                                column.type().toString(),
                                column.notNull() ? "not null" : "",
                                defaultOf(column),
                                requireNonNullElse(column.comment(), ""))
                        .subList(0, shown))
                .toList();
        return new Sheet(
                title,
                List.of("Column", "Type", "Nullable", "Default", "Comment").subList(0, shown),
                rows,
                footer);
    }

    private String defaultOf(ColumnDef column) {
        return switch (column.identity()) {
            case ALWAYS -> "generated always as identity";
            case BY_DEFAULT -> "generated by default as identity";
            case NONE ->
                column.defaultValue() == null ? "" : column.defaultValue().shown(dictionary);
        };
    }

    private List<String> constraints(TableDef table) {
        return Stream.of(
                        section("Indexes:", table.indexes().stream().map(index -> index(table, index))),
                        section(
                                "Check constraints:",
                                table.checks().stream()
                                        .map(check -> "\"" + check.name() + "\" CHECK ("
                                                + check.condition().text() + ")")),
                        section(
                                "Foreign-key constraints:",
                                table.foreignKeys().stream().map(this::foreignKey)),
                        section(
                                "Referenced by:",
                                dictionary.referencing(table.id()).stream()
                                        .map(key -> "TABLE " + nameOf(dictionary.table(key.tableId())) + " CONSTRAINT "
                                                + foreignKey(key))),
                        placements.of(table))
                .flatMap(List::stream)
                .toList();
    }

    static List<String> section(String heading, Stream<String> lines) {
        List<String> indented = lines.map(line -> "    " + line).toList();
        return indented.isEmpty()
                ? List.of()
                : Stream.concat(Stream.of(heading), indented.stream()).toList();
    }

    private String index(TableDef table, IndexDef index) {
        String role = switch (index.role()) {
            case PRIMARY_KEY -> "PRIMARY KEY ";
            case UNIQUE_CONSTRAINT -> "UNIQUE CONSTRAINT ";
            case UNIQUE_INDEX -> "UNIQUE ";
            case PLAIN -> "";
        };
        return index.parts().stream()
                .map(part -> columnName(table, part.column())
                        + (part.descending() ? " DESC" : "")
                        + (part.nullsFirst() == part.descending()
                                ? ""
                                : part.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"))
                .collect(joining(", ", "\"" + index.name() + "\" " + role + "(", ")" + placements.of(index)));
    }

    private String foreignKey(ForeignKeyDef key) {
        TableDef parent = dictionary.table(key.parentId());
        return "\"" + key.name() + "\" FOREIGN KEY " + columnNames(dictionary.table(key.tableId()), key.columns())
                + " REFERENCES " + nameOf(parent) + columnNames(parent, key.parentColumns())
                + (key.matchFull() ? " MATCH FULL" : "") + action("UPDATE", key.onUpdate())
                + action("DELETE", key.onDelete());
    }

    private static String action(String event, TableElement.Action action) {
        return action == TableElement.Action.NO_ACTION
                ? ""
                : " ON " + event + " " + action.name().replace('_', ' ');
    }

    private static String columnNames(TableDef table, List<Integer> numbers) {
        return numbers.stream().map(number -> columnName(table, number)).collect(joining(", ", "(", ")"));
    }

    private static String columnName(TableDef table, int number) {
        return Identifiers.quote(table.columns().get(number).name());
    }

    private String nameOf(Relation relation) {
        return (isVisible(relation) ? "" : Identifiers.quote(schemaOf(relation)) + ".")
                + Identifiers.quote(relation.name());
    }

    private boolean isVisible(Relation relation) {
        Relation found = path.find(dictionary, new QualifiedName(null, relation.name(), SqlException.NO_POSITION));
        return found != null && found.id() == relation.id();
    }

    private String schemaOf(Relation relation) {
        return dictionary.schema(relation.schemaId()).name();
    }

    private static Backslash listedBy(Relation relation) {
        return switch (relation) {
            case TableDef _, PartitionTable _ -> Backslash.TABLES;
            case ViewDef _, VirtualTable _ -> Backslash.VIEWS;
            case IndexDef _ -> Backslash.INDEXES;
            case SequenceDef _ -> Backslash.SEQUENCES;
        };
    }

    private static String kind(Relation relation) {
        return switch (relation) {
            case TableDef _ -> "Table";
            case PartitionTable _ -> "Partition";
            case ViewDef _, VirtualTable _ -> "View";
            case IndexDef _ -> "Index";
            case SequenceDef _ -> "Sequence";
        };
    }
}
