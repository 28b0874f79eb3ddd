package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.PartitionClause;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.table.TableWork;
import io.thermocline.transaction.TableLock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a table a new, empty partition, which takes its rows out of the default one. */
final class PartitionAdder {
    private final DdlContext context;

    PartitionAdder(DdlContext context) {
        this.context = context;
    }

    void create(Ddl.CreatePartition create) {
        Names names = new Names(context);
        QualifiedName name = create.table().name();
        TableDef table = Partitions.tableOf(new Lookup(context).require(create.parent(), TableLock.ACCESS_EXCLUSIVE));
        SchemaDef schema = names.home(name, create.table().temporary());
        requireSameLifetime(table, name.name(), schema.equals(Dictionary.TEMPORARY));
        if (names.claim(schema, create.table())) {
            add(
                    table,
                    new PartitionClause.Partition(
                            new Name(name.name(), name.position()), create.bounds(), create.tablespace()),
                    new PartitionTable(context.schema().newId(), schema.id(), name.name(), table.id(), null));
        }
    }

    static void requireSameLifetime(TableDef table, String other, boolean temporary) {
        if (table.isTemporary() != temporary) {
            throw new SqlException(
                            SqlState.WRONG_OBJECT_TYPE,
                            (temporary ? "temporary" : "permanent") + " table \"" + other
                                    + "\" cannot be a partition of " + (temporary ? "permanent" : "temporary")
                                    + " table \"" + table.name() + "\"")
                    .withHint("Make both temporary, or neither.");
        }
    }

    void add(TableDef table, PartitionClause.Partition written, @Nullable PartitionTable relation) {
        int space = Tablespaces.namedFor(
                table, context, written.tablespace(), table.layout().space());
        PartitionDef bare =
                define(table, written.name(), written.bounds(), space).withRelation(relation);
        TableDef grown = with(table, written.bounds(), context.tables().withStores(context.transaction(), table, bare));
        context.schema().put(grown);
        PartitionDef rest = Partitions.defaultOf(table);
        if (rest == null) {
            return;
        }
        TableWork work = new TableWork(context.tables(), context);
        if (rest.access() == Access.READ_WRITE && table.layout().access() == Access.READ_WRITE) {
            work.rehome(grown, rest);
        } else if (!work.fits(grown, rest)) {
            Partitions.requireWritable(table, rest);
        }
    }

    /** A partition without stores, which the table has been found to have room for. */
    PartitionDef define(TableDef table, Name name, PartitionClause.@Nullable Bounds written, int space) {
        Partitions.requireFree(table, name);
        Bounds bounds = new BoundsReader(context, table).read(name, written);
        PartitionDef bare = PartitionDef.unbuilt(context.schema().newId(), name.text(), bounds, space);
        TableDef grown = table.withLayout(table.layout().withPartition(bare));
        Partitions.requireValid(context, grown);
        new Durability(context).requireOfChange(table, grown);
        return bare;
    }

    /** The default partition is replaced too, as it loses keys. */
    TableDef with(TableDef table, PartitionClause.@Nullable Bounds written, PartitionDef partition) {
        List<PartitionDef> rest =
                Optional.ofNullable(Partitions.defaultOf(table)).stream().toList();
        boolean first = table.layout().partitions().size() == rest.size();
        return Partitions.replacing(
                context,
                first ? Partitions.contiguous(table, written instanceof PartitionClause.LessThan) : table,
                rest,
                Stream.concat(rest.stream(), Stream.of(partition)).toList());
    }
}
