package io.thermocline.sql.system;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code information_schema.columns}. */
final class ColumnsView {
    static final SystemView COLUMNS = new SystemView("columns", """
        table_catalog table_schema table_name column_name ordinal_position:integer column_default is_nullable data_type
        character_maximum_length:integer character_octet_length:integer numeric_precision:integer
        numeric_precision_radix:integer numeric_scale:integer datetime_precision:integer interval_type
        interval_precision:integer character_set_catalog character_set_schema character_set_name collation_catalog
        collation_schema collation_name domain_catalog domain_schema domain_name udt_catalog udt_schema udt_name
        scope_catalog scope_schema scope_name maximum_cardinality:integer dtd_identifier is_self_referencing is_identity
        identity_generation identity_start identity_increment identity_maximum identity_minimum identity_cycle
        is_generated generation_expression is_updatable
        """, ColumnsView::columns);

    private static final int MAX_BYTES_PER_CHARACTER = 4;
    /** What PostgreSQL gives for a text without a declared length. */
    private static final int UNBOUNDED_OCTETS = 1 << 30;

    private static final int MICROSECOND_DIGITS = 6;

    private ColumnsView() {}

    private static Stream<Facts> columns(Dictionary dictionary) {
        return SystemView.all(dictionary, Relation.class)
                .flatMap(relation -> columnsOf(dictionary.behind(relation)).stream()
                        .map(column -> describe(dictionary, relation, column)));
    }

    static List<ColumnDef> columnsOf(Relation relation) {
        return switch (relation) {
            case TableDef table -> table.liveColumns();
            case ViewDef view -> view.columns();
            case VirtualTable table -> table.columns();
            case SequenceDef _, IndexDef _, PartitionTable _ -> List.of();
        };
    }

    private static Facts describe(Dictionary dictionary, Relation relation, ColumnDef column) {
        boolean identity = column.identity() != ColumnDef.Identity.NONE;
        Formula formula = column.defaultValue();
        Facts facts = describeType(new Facts(), column.type())
                .naming("table", dictionary, relation)
                .naming("udt", SystemCatalog.PG_CATALOG, column.type().internalName())
                .with("column_name", column.name())
                .with("ordinal_position", column.number() + 1L)
                .with("dtd_identifier", Integer.toString(column.number() + 1))
                .with("column_default", formula == null || identity ? null : formula.shown(dictionary))
                .with("is_nullable", !column.notNull())
                .with("is_self_referencing", false)
                .with("is_identity", identity)
                .with("identity_cycle", false)
                .with("is_generated", "NEVER")
                .with("is_updatable", dictionary.behind(relation) instanceof TableDef);
        SequenceDef sequence = identity ? dictionary.sequenceOwnedBy(relation.id(), column.number()) : null;
        if (sequence == null) {
            return facts;
        }
        return facts.with("identity_generation", column.identity().name().replace('_', ' '))
                .with("identity_start", Long.toString(sequence.start()))
                .with("identity_increment", Long.toString(sequence.increment()))
                .with("identity_maximum", Long.toString(sequence.maximum()))
                .with("identity_minimum", Long.toString(sequence.minimum()))
                .with("identity_cycle", sequence.cycle());
    }

    static Facts describeType(Facts facts, SqlType type) {
        facts.with(
                "data_type",
                type.kind() == TypeKind.ARRAY ? "ARRAY" : type.bare().toString());
        boolean declared = type.precision() != SqlType.NONE;
        long secondDigits = declared ? type.precision() : MICROSECOND_DIGITS;
        return switch (type.kind()) {
            case SMALLINT -> binary(facts, Short.SIZE).with("numeric_scale", 0);
            case INTEGER -> binary(facts, Integer.SIZE).with("numeric_scale", 0);
            case BIGINT -> binary(facts, Long.SIZE).with("numeric_scale", 0);
            case REAL -> binary(facts, Float.PRECISION);
            case DOUBLE -> binary(facts, Double.PRECISION);
            case NUMERIC ->
                (declared
                                ? facts.with("numeric_precision", type.precision())
                                        .with("numeric_scale", type.scale())
                                : facts)
                        .with("numeric_precision_radix", 10);
            case CHAR, VARCHAR, TEXT ->
                declared
                        ? facts.with("character_maximum_length", type.precision())
                                .with("character_octet_length", (long) type.precision() * MAX_BYTES_PER_CHARACTER)
                        : facts.with("character_octet_length", UNBOUNDED_OCTETS);
            case DATE -> facts.with("datetime_precision", 0);
            case TIME, TIMESTAMP, TIMESTAMPTZ -> facts.with("datetime_precision", secondDigits);
            case INTERVAL -> facts.with("datetime_precision", secondDigits).with("interval_type", intervalFields(type));
            case UNKNOWN, BOOLEAN, BYTEA, UUID, JSON, JSONB, ARRAY, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                facts;
        };
    }

    private static Facts binary(Facts facts, int bits) {
        return facts.with("numeric_precision", bits).with("numeric_precision_radix", 2);
    }

    /** "DAY TO SECOND(2)", of {@code interval day to second(2)}. */
    private static @Nullable String intervalFields(SqlType type) {
        String name = type.toString();
        int space = name.indexOf(' ');
        return space < 0 ? null : name.substring(space + 1).toUpperCase(Locale.ROOT);
    }
}
