package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Name;
import io.thermocline.transaction.TableLock;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the statements on partitions ask of a table, and their refusals. */
final class Partitions {
    static final int MAX_PARTITIONS = 65_536;

    private Partitions() {}

    static String noun(Partitioning.Method method) {
        return method.name().toLowerCase(Locale.ROOT);
    }

    /** The partitioned table that a relation must be. */
    static TableDef tableOf(Relation relation) {
        if (!(relation instanceof PartitionTable)
                && Kinds.table(relation).layout().partitioning() != null) {
            return (TableDef) relation;
        }
        throw new SqlException(SqlState.INVALID_DEFINITION, "table \"" + relation.name() + "\" is not partitioned")
                .withHint("Create a table with PARTITION BY, and attach this one to it.");
    }

    static Partitioning.Method methodOf(TableDef table) {
        return new PartitionKey(table).partitioning().method();
    }

    static PartitionDef require(TableDef table, Name name) {
        PartitionDef partition = table.layout().find(name.text());
        if (partition == null) {
            String meant = Spelling.hint(
                    name.text(),
                    table.layout().partitions().stream().map(PartitionDef::name).toList());
            throw new SqlException(
                            SqlState.UNDEFINED_OBJECT,
                            "table \"" + table.name() + "\" has no partition \"" + name + "\"")
                    .withHint(requireNonNullElse(meant, "The view sys.partitions lists those that it has."))
                    .at(name.position());
        }
        return partition;
    }

    static @Nullable PartitionDef defaultOf(TableDef table) {
        return table.layout().partitions().stream()
                .filter(partition -> partition.bounds().equals(Bounds.DEFAULT))
                .findFirst()
                .orElse(null);
    }

    static void requireFree(TableDef table, Name name) {
        if (table.layout().find(name.text()) != null) {
            throw taken(table, name);
        }
    }

    static SqlException taken(TableDef table, Name name) {
        return new SqlException(
                        SqlState.DUPLICATE_OBJECT,
                        "table \"" + table.name() + "\" already has a partition \"" + name + "\"")
                .withHint("Choose another name.")
                .at(name.position());
    }

    static String describe(TableDef table, PartitionDef partition) {
        String whole = "table \"" + table.name() + "\"";
        return table.layout().partitioning() == null ? whole : "partition \"" + partition.name() + "\" of " + whole;
    }

    /** Before all of a table's rows are changed or removed. */
    static void requireWritable(TableDef table) {
        requireAccess(table, Access.READ_WRITE);
        table.layout().partitions().forEach(partition -> requireWritable(table, partition));
    }

    static void requireWritable(TableDef table, PartitionDef partition) {
        requireAccess(table, Access.READ_WRITE);
        if (partition.access() != Access.READ_WRITE) {
            throw noAccess(table, partition);
        }
    }

    static void requireAccess(TableDef table, Access needed) {
        if (table.layout().access().compareTo(needed) > 0) {
            throw noAccess("table \"" + table.name() + "\"", table.layout().access(), "");
        }
    }

    static SqlException noAccess(TableDef table, PartitionDef partition) {
        return noAccess(
                describe(table, partition),
                partition.access(),
                "PARTITION " + Identifiers.quote(partition.name()) + " ");
    }

    private static SqlException noAccess(String object, Access access, String clause) {
        return new SqlException(
                        SqlState.READ_ONLY_TRANSACTION,
                        object + (access == Access.READ_ONLY ? " is read only" : " allows only reads and inserts"))
                .withHint("Use ALTER TABLE ... ACCESS " + clause + "READ WRITE first.");
    }

    /** Refuses bounds that are empty or that overlap. */
    static void requireValid(DdlContext context, TableDef table) {
        try {
            context.tables().open(table);
        } catch (RefusedException e) {
            SqlException refusal = SqlException.of(e);
            throw refusal.state() != SqlState.INVALID_DEFINITION
                    ? refusal
                    : refusal.withHint("Each key of table \"" + table.name()
                            + "\" has at most one partition. Change the bounds, or use SPLIT PARTITION to divide one.");
        }
    }

    /** Notes whether a table's ranges are given by their upper bounds. The gaps between intervals stay open for rows. */
    static TableDef contiguous(TableDef table, boolean lessThan) {
        Partitioning partitioning = new PartitionKey(table).partitioning();
        return table.withLayout(table.layout()
                .withPartitioning(partitioning.withContiguous(lessThan && partitioning.interval() == null)));
    }

    /** The table with some partitions in the place of others, for all but older snapshots. */
    static TableDef replacing(DdlContext context, TableDef table, List<PartitionDef> old, List<PartitionDef> born) {
        return table.withLayout(table.layout()
                .forgetting(context.engine().storage().transactions()::isSeenByAll)
                .replacing(old, born, context.transaction().id()));
    }

    /** Refuses to end a relation that views read. */
    static void requireUnread(DdlContext context, Relation relation, String verb) {
        Lookup lookup = new Lookup(context);
        lookup.lock(relation.id(), TableLock.ACCESS_EXCLUSIVE);
        for (Relation dependent : lookup.dictionary().dependentsOf(relation.id())) {
            if (dependent instanceof ViewDef) {
                throw new SqlException(
                                SqlState.DEPENDENT_OBJECTS_EXIST,
                                "cannot " + verb + " \"" + relation.name() + "\" because view \"" + dependent.name()
                                        + "\" depends on it")
                        .withHint("Drop the view first, and create it again afterwards.");
            }
        }
    }
}
