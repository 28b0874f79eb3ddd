package io.thermocline.sql.system;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The views of keys, foreign keys and checks. As the standard has it, {@code NOT NULL} counts as a check. */
final class ConstraintViews {
    static final SystemView TABLE_CONSTRAINTS = view("table_constraints", """
        constraint_catalog constraint_schema constraint_name table_catalog table_schema table_name constraint_type
        is_deferrable initially_deferred enforced nulls_distinct
        """, ConstraintViews::constraints);

    static final SystemView KEY_COLUMN_USAGE = view("key_column_usage", """
        constraint_catalog constraint_schema constraint_name table_catalog table_schema table_name column_name
        ordinal_position:integer position_in_unique_constraint:integer
        """, ConstraintViews::keyColumns);

    static final SystemView REFERENTIAL_CONSTRAINTS = view("referential_constraints", """
        constraint_catalog constraint_schema constraint_name unique_constraint_catalog unique_constraint_schema
        unique_constraint_name match_option update_rule delete_rule
        """, ConstraintViews::references);

    static final SystemView CONSTRAINT_COLUMN_USAGE =
            view("constraint_column_usage", """
                table_catalog table_schema table_name column_name constraint_catalog constraint_schema constraint_name
                """, ConstraintViews::usedColumns);

    static final SystemView CONSTRAINT_TABLE_USAGE = view("constraint_table_usage", """
        table_catalog table_schema table_name constraint_catalog constraint_schema constraint_name
        """, ConstraintViews::usedTables);

    static final SystemView CHECK_CONSTRAINTS = view("check_constraints", """
        constraint_catalog constraint_schema constraint_name check_clause
        """, ConstraintViews::checks);

    private final Dictionary dictionary;
    private final TableDef table;

    private ConstraintViews(Dictionary dictionary, TableDef table) {
        this.dictionary = dictionary;
        this.table = table;
    }

    private static SystemView view(String name, String columns, Function<ConstraintViews, Stream<Facts>> ofTable) {
        return new SystemView(
                name,
                columns,
                dictionary -> SystemView.all(dictionary, TableDef.class)
                        .flatMap(table -> ofTable.apply(new ConstraintViews(dictionary, table))));
    }

    private Stream<Facts> constraints() {
        Stream<Facts> keys = keys().map(key -> key.role() == IndexDef.Role.PRIMARY_KEY
                ? constraint(key.name()).with("constraint_type", "PRIMARY KEY")
                : constraint(key.name()).with("constraint_type", "UNIQUE").with("nulls_distinct", true));
        Stream<Facts> foreignKeys =
                table.foreignKeys().stream().map(key -> constraint(key.name()).with("constraint_type", "FOREIGN KEY"));
        Stream<Facts> checks = checks().map(check -> check.with("constraint_type", "CHECK"));
        return Stream.concat(Stream.concat(keys, foreignKeys), checks)
                .map(facts -> facts.naming("table", dictionary, table)
                        .with("is_deferrable", false)
                        .with("initially_deferred", false)
                        .with("enforced", true));
    }

    private Stream<Facts> keyColumns() {
        List<Facts> rows = new ArrayList<>();
        for (IndexDef key : keys().toList()) {
            for (int i = 0; i < key.parts().size(); i++) {
                rows.add(usage(key.name(), table, key.parts().get(i).column()).with("ordinal_position", i + 1L));
            }
        }
        for (ForeignKeyDef key : table.foreignKeys()) {
            List<Integer> referenced = parentIndex(key).columns();
            for (int i = 0; i < key.columns().size(); i++) {
                rows.add(usage(key.name(), table, key.columns().get(i))
                        .with("ordinal_position", i + 1L)
                        .with(
                                "position_in_unique_constraint",
                                referenced.indexOf(key.parentColumns().get(i)) + 1L));
            }
        }
        return rows.stream();
    }

    private Stream<Facts> references() {
        return table.foreignKeys().stream().map(key -> {
            Facts facts = constraint(key.name())
                    .with("match_option", key.matchFull() ? "FULL" : "NONE")
                    .with("update_rule", key.onUpdate().name().replace('_', ' '))
                    .with("delete_rule", key.onDelete().name().replace('_', ' '));
            IndexDef index = parentIndex(key);
            return index.isConstraint() ? facts.naming("unique_constraint", dictionary, index) : facts;
        });
    }

    /** Of a foreign key, these are the columns that it refers to. */
    private Stream<Facts> usedColumns() {
        List<Facts> rows = new ArrayList<>();
        for (IndexDef key : keys().toList()) {
            key.columns().forEach(column -> rows.add(usage(key.name(), table, column)));
        }
        for (ForeignKeyDef key : table.foreignKeys()) {
            TableDef parent = dictionary.table(key.parentId());
            key.parentColumns().forEach(column -> rows.add(usage(key.name(), parent, column)));
        }
        for (CheckDef check : table.checks()) {
            Set<String> names = check.columnNames();
            table.liveColumns().stream()
                    .filter(column -> names.contains(column.name()))
                    .forEach(column -> rows.add(usage(check.name(), table, column.number())));
        }
        return rows.stream();
    }

    private Stream<Facts> usedTables() {
        return Stream.concat(
                keys().map(key -> constraint(key.name()).naming("table", dictionary, table)),
                table.foreignKeys().stream()
                        .map(key ->
                                constraint(key.name()).naming("table", dictionary, dictionary.table(key.parentId()))));
    }

    private Stream<Facts> checks() {
        Stream<Facts> written = table.checks().stream()
                .map(check -> constraint(check.name())
                        .with("check_clause", "((" + check.condition().text() + "))"));
        Stream<Facts> notNull = table.liveColumns().stream()
                .filter(ColumnDef::notNull)
                .map(column -> constraint(
                                table.schemaId() + "_" + table.id() + "_" + (column.number() + 1) + "_not_null")
                        .with("check_clause", column.name() + " IS NOT NULL"));
        return Stream.concat(written, notNull);
    }

    private Stream<IndexDef> keys() {
        return table.indexes().stream().filter(IndexDef::isConstraint);
    }

    private IndexDef parentIndex(ForeignKeyDef key) {
        return (IndexDef) requireNonNull(dictionary.find(key.parentIndexId()));
    }

    private Facts constraint(String name) {
        return new Facts().naming("constraint", dictionary.schema(table.schemaId()), name);
    }

    private Facts usage(String constraint, TableDef owner, int column) {
        return constraint(constraint)
                .naming("table", dictionary, owner)
                .with("column_name", owner.columns().get(column).name());
    }
}
