package io.thermocline.jdbc;

import static io.thermocline.sql.schema.Dictionary.DATABASE;
import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.type.SqlType;
import java.sql.DatabaseMetaData;
import java.util.List;

/** Lists keys and indexes, with the columns and in the order that JDBC prescribes. */
final class KeyListings {
    private KeyListings() {}

    private static String columnName(TableDef table, int number) {
        return table.columns().get(number).name();
    }

    static Listing primaryKeys(Selection selection) {
        var listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:smallint PK_NAME");
        for (TableDef table : selection.storedTables()) {
            IndexDef key = table.primaryKey();
            for (int i = 0; key != null && i < key.parts().size(); i++) {
                listing.add(
                        DATABASE,
                        selection.schemaOf(table),
                        table.name(),
                        columnName(table, key.parts().get(i).column()),
                        i + 1,
                        key.name());
            }
        }
        return listing.sortedBy("TABLE_SCHEM", "TABLE_NAME", "COLUMN_NAME");
    }

    /** The columns of one key stay together, though JDBC's order would interleave two keys between the same tables. */
    static Listing foreignKeys(Selection parents, Selection children) {
        var listing = new Listing("""
            PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME FKCOLUMN_NAME
            KEY_SEQ:smallint UPDATE_RULE:smallint DELETE_RULE:smallint FK_NAME PK_NAME DEFERRABILITY:smallint
            """);
        for (TableDef child : children.storedTables()) {
            for (ForeignKeyDef key : child.foreignKeys()) {
                TableDef parent = children.dictionary().table(key.parentId());
                String parentKey = requireNonNull(children.dictionary().find(key.parentIndexId()))
                        .name();
                for (int i = 0; parents.includes(parent) && i < key.columns().size(); i++) {
                    listing.add(
                            DATABASE,
                            children.schemaOf(parent),
                            parent.name(),
                            columnName(parent, key.parentColumns().get(i)),
                            DATABASE,
                            children.schemaOf(child),
                            child.name(),
                            columnName(child, key.columns().get(i)),
                            i + 1,
                            rule(key.onUpdate()),
                            rule(key.onDelete()),
                            key.name(),
                            parentKey,
                            DatabaseMetaData.importedKeyNotDeferrable);
                }
            }
        }
        return listing.sortedBy("FKTABLE_SCHEM", "FKTABLE_NAME", "FK_NAME");
    }

    private static int rule(TableElement.Action action) {
        return switch (action) {
            case NO_ACTION -> DatabaseMetaData.importedKeyNoAction;
            case RESTRICT -> DatabaseMetaData.importedKeyRestrict;
            case CASCADE -> DatabaseMetaData.importedKeyCascade;
            case SET_NULL -> DatabaseMetaData.importedKeySetNull;
            case SET_DEFAULT -> DatabaseMetaData.importedKeySetDefault;
        };
    }

    static Listing indexes(Selection selection, boolean onlyUnique) {
        var listing = new Listing("""
            TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:boolean INDEX_QUALIFIER INDEX_NAME TYPE:smallint
            ORDINAL_POSITION:smallint COLUMN_NAME ASC_OR_DESC CARDINALITY:bigint PAGES:bigint FILTER_CONDITION
            """);
        for (TableDef table : selection.storedTables()) {
            for (IndexDef index : table.indexes()) {
                int type = index.role() == IndexDef.Role.PRIMARY_KEY
                        ? DatabaseMetaData.tableIndexClustered
                        : DatabaseMetaData.tableIndexOther;
                for (int i = 0;
                        (index.isUnique() || !onlyUnique) && i < index.parts().size();
                        i++) {
                    IndexDef.Part part = index.parts().get(i);
                    listing.add(
                            DATABASE,
                            selection.schemaOf(table),
                            table.name(),
                            !index.isUnique(),
                            null,
                            index.name(),
                            type,
                            i + 1,
                            columnName(table, part.column()),
                            part.descending() ? "D" : "A",
                            null,
                            null,
                            null);
                }
            }
        }
        return listing.sortedBy("NON_UNIQUE", "TYPE", "INDEX_NAME");
    }

    /** The primary key, or else the first unique index that will do. */
    static Listing bestRowIdentifier(Selection selection, boolean mayBeNull) {
        var listing = new Listing("""
            SCOPE:smallint COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int DECIMAL_DIGITS:smallint
            PSEUDO_COLUMN:smallint
            """);
        for (TableDef table : selection.storedTables()) {
            List<ColumnDef> best = table.indexes().stream()
                    .filter(IndexDef::isUnique)
                    .map(index ->
                            index.columns().stream().map(table.columns()::get).toList())
                    .filter(columns -> mayBeNull || columns.stream().allMatch(ColumnDef::notNull))
                    .findFirst()
                    .orElse(List.of());
            for (ColumnDef column : best) {
                SqlType type = column.type();
                listing.add(
                        DatabaseMetaData.bestRowSession,
                        column.name(),
                        JdbcTypes.code(type),
                        type.internalName(),
                        JdbcTypes.precision(type),
                        null,
                        TableListings.decimalDigits(type),
                        DatabaseMetaData.bestRowNotPseudo);
            }
        }
        return listing;
    }
}
