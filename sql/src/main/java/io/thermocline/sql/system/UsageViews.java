package io.thermocline.sql.system;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.ViewDef;
import java.util.stream.Stream;

/** The views that tell what other views read. */
final class UsageViews {
    static final SystemView VIEW_TABLE_USAGE = new SystemView(
            "view_table_usage", """
                view_catalog view_schema view_name table_catalog table_schema table_name
                """, dictionary -> uses(dictionary).map(use -> use.facts(dictionary)));

    static final SystemView VIEW_COLUMN_USAGE = new SystemView("view_column_usage", """
        view_catalog view_schema view_name table_catalog table_schema table_name column_name
        """, UsageViews::columns);

    private record Use(ViewDef view, Relation table) {
        Facts facts(Dictionary dictionary) {
            return new Facts().naming("view", dictionary, view).naming("table", dictionary, table);
        }

        boolean reads(ColumnDef column) {
            return view.query().references().stream()
                    .anyMatch(reference -> reference.relationId() == table.id()
                            && reference.columnsUsed().contains(column.number()));
        }
    }

    private UsageViews() {}

    private static Stream<Use> uses(Dictionary dictionary) {
        return SystemView.all(dictionary, ViewDef.class)
                .flatMap(view -> view.needs().stream()
                        .sorted()
                        .map(id -> requireNonNull(dictionary.find(id)))
                        .filter(needed -> !(needed instanceof SequenceDef))
                        .map(table -> new Use(view, table)));
    }

    private static Stream<Facts> columns(Dictionary dictionary) {
        return uses(dictionary)
                .flatMap(use -> ColumnsView.columnsOf(use.table()).stream()
                        .filter(use::reads)
                        .map(column -> use.facts(dictionary).with("column_name", column.name())));
    }
}
