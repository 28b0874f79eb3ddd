package io.thermocline.jdbc;

import static io.thermocline.sql.schema.Dictionary.DATABASE;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.type.SqlType;
import java.sql.DatabaseMetaData;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists schemas, tables, columns and privileges, with the columns and in the order that JDBC prescribes. */
final class TableListings {
    private static final String TABLE = "TABLE";
    private static final String TEMPORARY = "LOCAL TEMPORARY";
    private static final String VIEW = "VIEW";
    private static final String SYSTEM_VIEW = "SYSTEM VIEW";

    /** What H2 and pgJDBC call the same. */
    private static final Map<String, String> OTHER_NAMES = Map.of(TABLE, "BASE TABLE", TEMPORARY, "TEMPORARY TABLE");

    private static final int MAX_BYTES_PER_CHARACTER = 4;

    private TableListings() {}

    static Listing schemas(Selection selection) {
        var listing = new Listing("TABLE_SCHEM TABLE_CATALOG");
        for (SchemaDef schema : selection.dictionary().schemas()) {
            if (selection.schemas().test(schema.name())) {
                listing.add(schema.name(), DATABASE);
            }
        }
        return listing;
    }

    static Listing tableTypes() {
        var listing = new Listing("TABLE_TYPE");
        List.of(TEMPORARY, SYSTEM_VIEW, TABLE, VIEW).forEach(listing::add);
        return listing;
    }

    static Listing tables(Selection selection, String @Nullable [] types) {
        var listing = new Listing("""
            TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME SELF_REFERENCING_COL_NAME
            REF_GENERATION
            """);
        for (Relation relation : selection.relations()) {
            String type = typeOf(selection.dictionary().behind(relation));
            if (types == null
                    || Arrays.stream(types)
                            .anyMatch(wanted -> type.equals(wanted)
                                    || OTHER_NAMES.getOrDefault(type, type).equals(wanted))) {
                listing.add(
                        DATABASE,
                        selection.schemaOf(relation),
                        relation.name(),
                        type,
                        relation.comment(),
                        null,
                        null,
                        null,
                        null,
                        null);
            }
        }
        return listing.sortedBy("TABLE_TYPE");
    }

    private static String typeOf(Relation relation) {
        if (relation instanceof TableDef) {
            return relation.isTemporary() ? TEMPORARY : TABLE;
        }
        return relation.isBuiltIn() ? SYSTEM_VIEW : VIEW;
    }

    private static List<ColumnDef> columnsOf(Relation relation) {
        return switch (relation) {
            case TableDef table -> table.liveColumns();
            case ViewDef view -> view.columns();
            case VirtualTable table -> table.columns();
            case SequenceDef _, IndexDef _, PartitionTable _ -> List.of();
        };
    }

    static Listing columns(Selection selection, Predicate<String> names) {
        var listing = new Listing("""
            TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int
            DECIMAL_DIGITS:int NUM_PREC_RADIX:int NULLABLE:int REMARKS COLUMN_DEF SQL_DATA_TYPE:int SQL_DATETIME_SUB:int
            CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE
            SOURCE_DATA_TYPE:smallint IS_AUTOINCREMENT IS_GENERATEDCOLUMN
            """);
        for (Relation relation : selection.relations()) {
            List<ColumnDef> columns = columnsOf(selection.dictionary().behind(relation));
            for (int i = 0; i < columns.size(); i++) {
                if (names.test(columns.get(i).name())) {
                    addColumn(
                            listing,
                            selection.dictionary(),
                            selection.schemaOf(relation),
                            relation.name(),
                            columns.get(i),
                            i + 1);
                }
            }
        }
        return listing;
    }

    private static void addColumn(
            Listing listing, Dictionary dictionary, String schema, String table, ColumnDef column, int position) {
        SqlType type = column.type();
        Formula formula = column.identity() == ColumnDef.Identity.NONE ? column.defaultValue() : null;
        listing.add(
                DATABASE,
                schema,
                table,
                column.name(),
                JdbcTypes.code(type),
                type.internalName(),
                JdbcTypes.precision(type),
                null,
                decimalDigits(type),
                type.kind().isNumber() ? 10 : null,
                column.notNull() ? DatabaseMetaData.columnNoNulls : DatabaseMetaData.columnNullable,
                column.comment(),
                formula == null ? null : formula.shown(dictionary),
                null,
                null,
                type.kind().isText()
                        ? Math.min((long) JdbcTypes.precision(type) * MAX_BYTES_PER_CHARACTER, Integer.MAX_VALUE)
                        : null,
                position,
                yesOrNo(!column.notNull()),
                null,
                null,
                null,
                null,
                yesOrNo(JdbcTypes.isAutoIncrement(column)),
                "NO");
    }

    /** Null where the digits after the point are not fixed, or mean nothing. */
    static @Nullable Integer decimalDigits(SqlType type) {
        return switch (type.kind()) {
            case SMALLINT, INTEGER, BIGINT, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> JdbcTypes.scale(type);
            case NUMERIC -> type.precision() == SqlType.NONE ? null : type.scale();
            default -> null;
        };
    }

    private static String yesOrNo(boolean yes) {
        return yes ? "YES" : "NO";
    }

    /** The one user may do whatever can be done, and has nobody to pass that on to. */
    static Listing tablePrivileges(Selection selection) {
        var listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
        for (Relation relation : selection.relations()) {
            for (String privilege :
                    privileges(relation, "DELETE", "INSERT", "REFERENCES", "SELECT", "TRUNCATE", "UPDATE")) {
                listing.add(
                        DATABASE,
                        selection.schemaOf(relation),
                        relation.name(),
                        null,
                        RoleDef.ADMIN.name(),
                        privilege,
                        "NO");
            }
        }
        return listing;
    }

    static Listing columnPrivileges(Selection selection, Predicate<String> names) {
        var listing =
                new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
        for (Relation relation : selection.relations()) {
            for (String column : columnsOf(relation).stream()
                    .map(ColumnDef::name)
                    .filter(names)
                    .toList()) {
                for (String privilege : privileges(relation, "INSERT", "REFERENCES", "SELECT", "UPDATE")) {
                    listing.add(
                            DATABASE,
                            selection.schemaOf(relation),
                            relation.name(),
                            column,
                            null,
                            RoleDef.ADMIN.name(),
                            privilege,
                            "NO");
                }
            }
        }
        return listing.sortedBy("COLUMN_NAME", "PRIVILEGE");
    }

    private static List<String> privileges(Relation relation, String... ofTable) {
        return relation instanceof TableDef ? List.of(ofTable) : List.of("SELECT");
    }
}
