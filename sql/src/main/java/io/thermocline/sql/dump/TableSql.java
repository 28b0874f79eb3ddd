package io.thermocline.sql.dump;

import static io.thermocline.sql.syntax.Identifiers.quote;
import static java.util.stream.Collectors.joining;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.DamageException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Inspector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements for one table's columns, constraints and indexes. */
final class TableSql {
    private final Inspector inspector;
    private final Dictionary dictionary;
    private final Formulas formulas;
    private final TableDef table;
    private final String name;

    TableSql(Inspector inspector, TableDef table) {
        this.inspector = inspector;
        this.dictionary = inspector.dictionary();
        this.formulas = new Formulas(inspector);
        this.table = table;
        this.name = dictionary.qualifiedName(table);
    }

    LayoutSql layout() {
        return new LayoutSql(dictionary, table, this::tablespace);
    }

    /** In a salvage, one that held nothing may be lost. */
    private String tablespace(int space) {
        return inspector.engine().catalog().tablespaces().stream()
                .filter(each -> each.space() == space)
                .map(OpenTablespace::name)
                .findAny()
                .orElse(TablespaceDefinition.MAIN.name());
    }

    /** With the primary key, which orders the rows. Other constraints are quicker to add after those, and defaults may need other tables. */
    String create() {
        Stream<String> key = table.indexes().stream()
                .filter(index -> index.role() == IndexDef.Role.PRIMARY_KEY)
                .map(index ->
                        "CONSTRAINT " + quote(index.name()) + " PRIMARY KEY " + Words.columns(table, index.columns()));
        return Stream.concat(table.liveColumns().stream().map(this::column), key)
                        .collect(joining(",\n    ", "CREATE TABLE " + name + " (\n    ", "\n)"))
                + layout().clauses();
    }

    private String column(ColumnDef column) {
        String sql = quote(column.name()) + " " + column.type() + (column.notNull() ? " NOT NULL" : "");
        SequenceDef identity = identityOf(column);
        return identity == null
                ? sql
                : sql + " GENERATED " + Words.of(column.identity()) + " AS IDENTITY (SEQUENCE NAME "
                        + dictionary.qualifiedName(identity) + Words.optionsOf(identity) + ")";
    }

    private @Nullable SequenceDef identityOf(ColumnDef column) {
        return column.identity() == ColumnDef.Identity.NONE
                ? null
                : dictionary.sequenceOwnedBy(table.id(), column.number());
    }

    String insert() {
        List<ColumnDef> columns = table.liveColumns();
        boolean overrides = columns.stream().anyMatch(column -> column.identity() == ColumnDef.Identity.ALWAYS);
        return "INSERT INTO " + name
                + (columns.isEmpty()
                        ? " DEFAULT"
                        : " "
                                + Words.columns(
                                        table,
                                        columns.stream().map(ColumnDef::number).toList()))
                + (overrides ? " OVERRIDING SYSTEM VALUE" : "") + " VALUES";
    }

    /** Each can fail by itself, if what it needs is lost. */
    List<Supplier<String>> defaultsChecksAndIndexes() {
        List<Supplier<String>> statements = new ArrayList<>();
        for (ColumnDef column : table.liveColumns()) {
            Formula value = column.defaultValue();
            if (value != null && column.identity() == ColumnDef.Identity.NONE) {
                statements.add(() -> "ALTER TABLE " + name + " ALTER COLUMN " + quote(column.name()) + " SET DEFAULT "
                        + formulas.expression(value));
            }
        }
        table.checks()
                .forEach(check -> statements.add(
                        () -> constraint(check.name(), "CHECK (" + formulas.expression(check.condition()) + ")")));
        table.indexes().stream()
                .filter(index -> index.role() != IndexDef.Role.PRIMARY_KEY)
                .forEach(index -> statements.add(() -> index(index)));
        return statements;
    }

    private String index(IndexDef index) {
        if (index.isConstraint()) {
            return constraint(index.name(), "UNIQUE " + Words.columns(table, index.columns()));
        }
        IndexDef.Placement placement = index.placement();
        int space = placement.global() ? inspector.store(placement.store()).space() : placement.space();
        boolean namesSpace = placement.space() != IndexDef.Placement.WITH_DATA
                || (placement.global() && space != inspector.tables().spaceOfGlobal(index, table.layout()));
        return "CREATE " + (index.isUnique() ? "UNIQUE " : "") + "INDEX " + quote(index.name()) + " ON " + name
                + " " + Words.parts(table, index)
                + (placement.global() ? " GLOBAL" : "") + (namesSpace ? " TABLESPACE " + quote(tablespace(space)) : "");
    }

    String foreignKey(ForeignKeyDef key) {
        if (!(dictionary.find(key.parentId()) instanceof TableDef parent)) {
            throw new DamageException("the parent of foreign key " + quote(key.name()) + " is missing");
        }
        return constraint(key.name(), Words.foreignKey(table, key, dictionary.qualifiedName(parent), parent));
    }

    private String constraint(String constraintName, String body) {
        return "ALTER TABLE " + name + " ADD CONSTRAINT " + quote(constraintName) + " " + body;
    }
}
