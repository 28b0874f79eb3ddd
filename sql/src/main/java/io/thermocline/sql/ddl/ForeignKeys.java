package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.table.Tables;
import io.thermocline.transaction.TableLock;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Adds foreign keys to a table. */
final class ForeignKeys {
    private final TableEdit edit;

    ForeignKeys(TableEdit edit) {
        this.edit = edit;
    }

    void add(TableElement.ForeignKey key) {
        // The parent's writers know nothing of this key before it is committed, so they must wait until then.
        TableDef parent = Kinds.table(
                new Lookup(edit.context, Privilege.REFERENCES).require(key.parent(), TableLock.SHARE_ROW_EXCLUSIVE));
        TableDef table = edit.table();
        requireSameLifetime(table, parent);
        List<Integer> columns = numbers(table, key.columns());
        List<Integer> named = numbers(parent, key.parentColumns());
        IndexDef index =
                named.isEmpty() ? primaryKeyOf(parent, key.parent()) : uniqueIndex(parent, named, key.parent());
        List<Integer> parentColumns = named.isEmpty() ? index.columns() : named;
        if (columns.size() != parentColumns.size()) {
            throw invalid("number of referencing and referenced columns for foreign key disagree", key.parent());
        }
        Name given = key.name();
        String name = given != null
                ? Names.newConstraint(table, given)
                : new Names(edit.context)
                        .forConstraint(
                                table, key.columns().stream().map(Name::text).toList(), "fkey");
        ForeignKeyDef definition = new ForeignKeyDef(
                name,
                table.id(),
                columns,
                parent.id(),
                parentColumns,
                index.id(),
                key.matchFull(),
                key.onDelete(),
                key.onUpdate());
        requireComparable(definition, table, parent);
        new Durability(edit.context).require(definition, table, parent);
        edit.put(table.withForeignKeys(Stream.concat(table.foreignKeys().stream(), Stream.of(definition))
                .toList()));
        edit.prove(definition);
    }

    private static void requireSameLifetime(TableDef table, TableDef parent) {
        if (table.isTemporary() != parent.isTemporary()) {
            String kind = table.isTemporary() ? "temporary" : "permanent";
            throw new SqlException(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "constraints on " + kind + " tables may reference only " + kind + " tables");
        }
        if (parent.onCommit() == Ddl.OnCommit.DELETE_ROWS && table.onCommit() == Ddl.OnCommit.PRESERVE_ROWS) {
            throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, "unsupported ON COMMIT and foreign key combination")
                    .withDetail(
                            "Table \"" + table.name() + "\" keeps its rows, and \"" + parent.name() + "\" does not.");
        }
    }

    private static List<Integer> numbers(TableDef table, List<Name> columns) {
        if (columns.size() > Indexes.MAX_COLUMNS) {
            throw new SqlException(
                    SqlState.TOO_MANY_COLUMNS,
                    "cannot have more than " + Indexes.MAX_COLUMNS + " keys in a foreign key");
        }
        return columns.stream().map(name -> table.column(name).number()).toList();
    }

    private static IndexDef primaryKeyOf(TableDef parent, QualifiedName name) {
        IndexDef key = parent.primaryKey();
        if (key == null) {
            throw new SqlException(
                            SqlState.UNDEFINED_OBJECT,
                            "there is no primary key for referenced table \"" + parent.name() + "\"")
                    .at(name.position());
        }
        return key;
    }

    /** The oldest that fits. */
    private static IndexDef uniqueIndex(TableDef parent, List<Integer> columns, QualifiedName name) {
        if (Set.copyOf(columns).size() < columns.size()) {
            throw invalid("foreign key referenced-columns list must not contain duplicates", name);
        }
        return parent.indexes().stream()
                .filter(index -> index.isUnique()
                        && index.parts().size() == columns.size()
                        && index.columns().containsAll(columns))
                .min(Comparator.comparingLong(IndexDef::id))
                .orElseThrow(() -> invalid(
                        "there is no unique constraint matching given keys for referenced table \"" + parent.name()
                                + "\"",
                        name));
    }

    static void requireComparable(ForeignKeyDef key, TableDef table, TableDef parent) {
        for (int i = 0; i < key.columns().size(); i++) {
            ColumnDef column = table.columns().get(key.columns().get(i));
            ColumnDef parentColumn = parent.columns().get(key.parentColumns().get(i));
            if (!Tables.canReference(column.type(), parentColumn.type())) {
                throw new SqlException(
                                SqlState.DATATYPE_MISMATCH,
                                "foreign key constraint \"" + key.name() + "\" cannot be implemented")
                        .withDetail("Key columns \"" + column.name() + "\" and \"" + parentColumn.name()
                                + "\" are of incompatible types: "
                                + column.type().bare() + " and "
                                + parentColumn.type().bare() + ".");
            }
        }
    }

    private static SqlException invalid(String message, QualifiedName parent) {
        return new SqlException(SqlState.INVALID_FOREIGN_KEY, message).at(parent.position());
    }
}
