package io.thermocline.sql.system;

import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import java.util.stream.Stream;

/** The views that have a row for each schema or relation. */
final class RelationViews {
    static final SystemView SCHEMATA = new SystemView("schemata", """
        catalog_name schema_name schema_owner default_character_set_catalog default_character_set_schema
        default_character_set_name sql_path
        """, RelationViews::schemata);

    static final SystemView TABLES = new SystemView("tables", """
        table_catalog table_schema table_name table_type self_referencing_column_name reference_generation
        user_defined_type_catalog user_defined_type_schema user_defined_type_name is_insertable_into is_typed
        commit_action
        """, RelationViews::tables);

    static final SystemView VIEWS = new SystemView("views", """
        table_catalog table_schema table_name view_definition check_option is_updatable is_insertable_into
        is_trigger_updatable is_trigger_deletable is_trigger_insertable_into
        """, RelationViews::views);

    static final SystemView SEQUENCES = new SystemView("sequences", """
        sequence_catalog sequence_schema sequence_name data_type numeric_precision:integer
        numeric_precision_radix:integer numeric_scale:integer start_value minimum_value maximum_value increment
        cycle_option
        """, RelationViews::sequences);

    private RelationViews() {}

    private static Stream<Facts> schemata(Dictionary dictionary) {
        return dictionary.schemas().stream()
                .map(schema -> new Facts()
                        .with("catalog_name", Dictionary.DATABASE)
                        .with("schema_name", schema.name())
                        .with("schema_owner", dictionary.roleName(dictionary.ownerOf(schema))));
    }

    private static Stream<Facts> tables(Dictionary dictionary) {
        return SystemView.all(dictionary, Relation.class)
                .filter(relation -> dictionary.behind(relation) instanceof TableDef || isView(relation))
                .map(relation -> new Facts()
                        .naming("table", dictionary, relation)
                        .with("table_type", tableType(dictionary.behind(relation)))
                        .with("is_insertable_into", !isView(relation))
                        .with("is_typed", false));
    }

    private static String tableType(Relation relation) {
        if (relation instanceof TableDef table) {
            return table.isTemporary() ? "LOCAL TEMPORARY" : "BASE TABLE";
        }
        return "VIEW";
    }

    private static boolean isView(Relation relation) {
        return relation instanceof ViewDef || relation instanceof VirtualTable;
    }

    private static Stream<Facts> views(Dictionary dictionary) {
        return SystemView.all(dictionary, Relation.class)
                .filter(RelationViews::isView)
                .map(relation -> new Facts()
                        .naming("table", dictionary, relation)
                        .with(
                                "view_definition",
                                relation instanceof ViewDef view ? view.query().text() : null)
                        .with("check_option", "NONE")
                        .with("is_updatable", false)
                        .with("is_insertable_into", false)
                        .with("is_trigger_updatable", false)
                        .with("is_trigger_deletable", false)
                        .with("is_trigger_insertable_into", false));
    }

    /** The standard counts the sequence of an identity as part of its column. */
    private static Stream<Facts> sequences(Dictionary dictionary) {
        return SystemView.all(dictionary, SequenceDef.class)
                .filter(sequence -> !sequence.isIdentity())
                .map(sequence -> ColumnsView.describeType(new Facts(), sequence.type())
                        .naming("sequence", dictionary, sequence)
                        .with("start_value", Long.toString(sequence.start()))
                        .with("minimum_value", Long.toString(sequence.minimum()))
                        .with("maximum_value", Long.toString(sequence.maximum()))
                        .with("increment", Long.toString(sequence.increment()))
                        .with("cycle_option", sequence.cycle()));
    }
}
