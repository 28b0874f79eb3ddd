package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.TextForm;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The errors for rows that break a constraint, worded as PostgreSQL words them, since programs match on that. */
final class Violations {
    private static final int MAX_SHOWN_CHARS = 64;

    private Violations() {}

    static SqlException duplicate(TableDef table, IndexDef index, Row row, ZoneId zone) {
        return new SqlException(
                        SqlState.UNIQUE_VIOLATION,
                        "duplicate key value violates unique constraint \"" + index.name() + "\"")
                .withDetail(key(table, index, row, zone) + " already exists.")
                .about(table, null, index.name());
    }

    static SqlException notUnique(TableDef table, IndexDef index, Row row, ZoneId zone) {
        return new SqlException(SqlState.UNIQUE_VIOLATION, "could not create unique index \"" + index.name() + "\"")
                .withDetail(key(table, index, row, zone) + " is duplicated.")
                .about(table, null, index.name());
    }

    static SqlException nullIn(TableDef table, ColumnDef column, Row row, ZoneId zone) {
        return new SqlException(
                        SqlState.NOT_NULL_VIOLATION,
                        "null value in column \"" + column.name() + "\" of relation \"" + table.name()
                                + "\" violates not-null constraint")
                .withDetail(failing(table, row, zone))
                .about(table, column.name(), null);
    }

    static SqlException check(TableDef table, String constraint, Row row, ZoneId zone) {
        return new SqlException(
                        SqlState.CHECK_VIOLATION,
                        "new row for relation \"" + table.name() + "\" violates check constraint \"" + constraint
                                + "\"")
                .withDetail(failing(table, row, zone))
                .about(table, null, constraint);
    }

    static SqlException noPartition(TableDef table, Row row, ZoneId zone) {
        return new SqlException(
                        SqlState.CHECK_VIOLATION,
                        "no partition of table \"" + table.name() + "\" takes the key "
                                + partitionKey(table, row, zone))
                .withHint("Add a partition for it, or a DEFAULT partition.")
                .about(table, null, null);
    }

    static SqlException outOfBounds(TableDef table, String partition, Row row, ZoneId zone) {
        return new SqlException(
                        SqlState.CHECK_VIOLATION,
                        "the key " + partitionKey(table, row, zone) + " does not belong in partition \"" + partition
                                + "\" of table \"" + table.name() + "\"")
                .withDetail(failing(table, row, zone))
                .about(table, null, null);
    }

    static SqlException movementDisabled(TableDef table, Partition from, Partition to) {
        return new SqlException(
                        SqlState.CHECK_VIOLATION,
                        "the update would move a row from partition \"" + from.definition.name() + "\" to " + to
                                + ", which has row movement disabled")
                .withHint("Delete the row and insert it, or use ALTER TABLE ... ENABLE ROW MOVEMENT.")
                .about(table, null, null);
    }

    static SqlException noAccess(String object, Access access) {
        return new SqlException(
                        SqlState.READ_ONLY_TRANSACTION,
                        object + (access == Access.READ_ONLY ? " is read only" : " allows only reads and inserts"))
                .withHint("Use ALTER TABLE ... ACCESS ... READ WRITE to change it.");
    }

    private static String partitionKey(TableDef table, Row row, ZoneId zone) {
        List<Integer> columns = requireNonNull(table.layout().partitioning()).columns();
        return names(table, columns) + "="
                + values(table, columns, columns.stream().map(row::get).toArray(), zone);
    }

    /** {@code values} are those of the parent's key. */
    static SqlException noParent(ForeignKey key, @Nullable Object[] values, ZoneId zone) {
        return ofChild(key)
                .withDetail("Key "
                        + names(
                                key.child.definition(),
                                Arrays.stream(key.columns).boxed().toList()) + "="
                        + values(
                                key.parent.definition(),
                                key.parentIndex.definition().columns(),
                                values,
                                zone)
                        + " is not present in table \""
                        + key.parent.definition().name() + "\".");
    }

    static SqlException partlyNull(ForeignKey key) {
        return ofChild(key).withDetail("MATCH FULL does not allow mixing of null and nonnull key values.");
    }

    static SqlException stillReferenced(ForeignKey key, @Nullable Object[] values, ZoneId zone) {
        TableDef parent = key.parent.definition();
        String child = key.child.definition().name();
        return new SqlException(
                        SqlState.FOREIGN_KEY_VIOLATION,
                        "update or delete on table \"" + parent.name() + "\" violates foreign key constraint \""
                                + key.definition.name() + "\" on table \"" + child + "\"")
                .withDetail(key(parent, key.parentIndex.definition().columns(), values, zone)
                        + " is still referenced from table \"" + child + "\".")
                .about(key.child.definition(), null, key.definition.name());
    }

    private static SqlException ofChild(ForeignKey key) {
        String child = key.child.definition().name();
        return new SqlException(
                        SqlState.FOREIGN_KEY_VIOLATION,
                        "insert or update on table \"" + child + "\" violates foreign key constraint \""
                                + key.definition.name() + "\"")
                .about(key.child.definition(), null, key.definition.name());
    }

    private static String failing(TableDef table, Row row, ZoneId zone) {
        List<Integer> columns =
                table.liveColumns().stream().map(ColumnDef::number).toList();
        return "Failing row contains "
                + values(table, columns, columns.stream().map(row::get).toArray(), zone) + ".";
    }

    private static String key(TableDef table, IndexDef index, Row row, ZoneId zone) {
        return key(
                table, index.columns(), index.columns().stream().map(row::get).toArray(), zone);
    }

    private static String key(TableDef table, List<Integer> columns, @Nullable Object[] values, ZoneId zone) {
        return "Key " + names(table, columns) + "=" + values(table, columns, values, zone);
    }

    static String names(TableDef table, List<Integer> columns) {
        return columns.stream()
                .map(column -> table.columns().get(column).name())
                .collect(Collectors.joining(", ", "(", ")"));
    }

    static String values(TableDef table, List<Integer> columns, @Nullable Object[] values, ZoneId zone) {
        StringJoiner shown = new StringJoiner(", ", "(", ")");
        for (int i = 0; i < columns.size(); i++) {
            Object value = values[i];
            String text = value == null
                    ? "null"
                    : TextForm.format(table.columns().get(columns.get(i)).type(), value, zone);
            boolean tooLong = text.codePointCount(0, text.length()) > MAX_SHOWN_CHARS;
            shown.add(tooLong ? text.substring(0, text.offsetByCodePoints(0, MAX_SHOWN_CHARS)) + "..." : text);
        }
        return shown.toString();
    }
}
