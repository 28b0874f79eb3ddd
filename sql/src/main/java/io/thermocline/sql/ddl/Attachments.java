package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.PartitionAction;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.table.TableWork;
import io.thermocline.transaction.TableLock;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns tables into partitions and partitions into tables. The caller has locked the partitioned table. */
final class Attachments {
    private final DdlContext context;
    private final SchemaSession session;
    private final Lookup lookup;
    private final TableWork work;
    private final TableDef table;

    Attachments(DdlContext context, TableDef table) {
        this.context = context;
        this.session = context.schema();
        this.lookup = new Lookup(context);
        this.work = new TableWork(context.tables(), context);
        this.table = table;
    }

    void attach(PartitionAction.Attach attach) {
        TableDef incoming = plainTable(attach.table());
        Partitions.requireAccess(table, Access.READ_APPEND);
        requireUnneeded(incoming);
        PartitionDef source = incoming.layout().partitions().getFirst();
        Handover handover = new Handover(context, incoming, source, table);
        PartitionAdder adder = new PartitionAdder(context);
        Name name = new Name(incoming.name(), attach.table().position());
        PartitionDef bare = adder.define(table, name, attach.bounds(), source.space())
                .withAccess(incoming.layout().access())
                .withRelation(new PartitionTable(
                        session.newId(), incoming.schemaId(), name.text(), table.id(), incoming.comment()));
        handover.proveRows();
        PartitionDef partition = handover.fill(bare);
        forget(incoming);
        TableDef grown = adder.with(table, attach.bounds(), partition);
        session.put(grown);
        PartitionDef rest = Partitions.defaultOf(table);
        if (rest != null && !work.fits(grown, rest)) {
            throw new SqlException(
                            SqlState.CHECK_VIOLATION,
                            "default " + Partitions.describe(table, rest) + " has rows that would belong in \"" + name
                                    + "\"")
                    .withHint("Move those rows to \"" + name + "\" first, or choose other bounds.");
        }
        work.admit(grown, partition);
        requireParents(grown, partition);
    }

    private TableDef plainTable(QualifiedName name) {
        Relation relation = lookup.require(name, TableLock.ACCESS_EXCLUSIVE);
        if (relation instanceof PartitionTable) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is already a partition")
                    .withHint("Detach it first.")
                    .at(name.position());
        }
        TableDef other = Kinds.table(relation);
        if (other.layout().partitioning() != null) {
            throw SqlException.unsupported("partitioned table \"" + other.name() + "\" as a partition")
                    .withHint("Detach its partitions, and bring them in one by one.")
                    .at(name.position());
        }
        PartitionAdder.requireSameLifetime(table, other.name(), other.isTemporary());
        return other;
    }

    private void requireUnneeded(TableDef incoming) {
        Partitions.requireUnread(context, incoming, "attach");
        for (ForeignKeyDef key : lookup.dictionary().referencing(incoming.id())) {
            if (key.tableId() != incoming.id()) {
                throw new SqlException(
                                SqlState.DEPENDENT_OBJECTS_EXIST,
                                "cannot attach \"" + incoming.name() + "\" because foreign key \"" + key.name()
                                        + "\" of table \""
                                        + lookup.dictionary()
                                                .table(key.tableId())
                                                .name() + "\" refers to it")
                        .withHint("Drop that key, and afterwards let it refer to \"" + table.name() + "\".");
            }
        }
    }

    /** Drops the definition of a table that has given its stores away. A partition has only its table's rules. */
    private void forget(TableDef incoming) {
        Set<String> kept = rulesOf(table).map(Rule::meaning).collect(Collectors.toSet());
        rulesOf(incoming)
                .filter(rule -> !kept.contains(rule.meaning()))
                .forEach(rule -> context.notice("dropping \"" + rule.name() + "\" of table \"" + incoming.name()
                        + "\", as table \"" + table.name() + "\" has nothing like it"));
        // The table's own default may draw from a serial's sequence.
        for (SequenceDef sequence : new Sequences(context).lockOwnedBy(incoming)) {
            if (!sequence.isIdentity()) {
                ColumnDef column = requireNonNull(table.findColumn(
                        incoming.columns().get(sequence.ownerColumn()).name()));
                session.put(sequence.withOwner(
                        sequence.schemaId() == table.schemaId()
                                ? new SequenceDef.Owner(table.id(), column.number(), false)
                                : null));
            }
        }
        TableDef shell = incoming.withLayout(Layout.of(incoming.layout().space(), null, List.of()));
        session.put(shell);
        new Drops(context).remove(List.of(new Droppable.Whole(shell)), false);
    }

    /** An index or a constraint. Two that mean the same differ at most in their names. */
    private record Rule(String name, String meaning) {}

    private static Stream<Rule> rulesOf(TableDef owner) {
        Function<List<Integer>, List<String>> names = numbers -> numbers.stream()
                .map(number -> owner.columns().get(number).name())
                .toList();
        return Stream.of(
                        owner.indexes().stream()
                                .map(index -> new Rule(
                                        index.name(), "index " + index.isUnique() + names.apply(index.columns()))),
                        owner.checks().stream()
                                .map(check -> new Rule(
                                        check.name(),
                                        "check " + check.condition().text())),
                        owner.foreignKeys().stream()
                                .map(key -> new Rule(
                                        key.name(), "key " + key.parentIndexId() + names.apply(key.columns()))))
                .flatMap(rules -> rules);
    }

    /** Fails unless the rows of a partition that has just come in have their parents. */
    private void requireParents(TableDef child, PartitionDef partition) {
        for (ForeignKeyDef key : child.foreignKeys()) {
            lookup.lock(key.parentId(), TableLock.SHARE_ROW_EXCLUSIVE);
            work.validate(child, List.of(partition), key, lookup.dictionary().table(key.parentId()));
        }
    }

    void detach(QualifiedName name) {
        PartitionDef partition = find(name);
        Partitions.requireWritable(table, partition);
        PartitionTable relation = partition.relation();
        if (relation == null) {
            lookup.lock(table.schemaId(), TableLock.ACCESS_SHARE);
            new Names(context).claim(table.schemaId(), new Name(partition.name(), name.position()));
        } else {
            Partitions.requireUnread(context, relation, "detach");
        }
        // Their writers must learn of the new table that refers to them.
        table.foreignKeys().forEach(key -> lookup.lock(key.parentId(), TableLock.SHARE_ROW_EXCLUSIVE));
        session.put(Partitions.replacing(context, table, List.of(partition), List.of()));
        TableDef free = define(partition, relation);
        PartitionDef whole = new Handover(context, table, partition, free)
                .fill(PartitionDef.unbuilt(session.newId(), "", Bounds.DEFAULT, partition.space()));
        session.put(Partitions.replacing(context, free, List.of(), List.of(whole)));
        new PartitionRemover(context)
                .requireUnreferenced(table.id(), "detach " + Partitions.describe(table, partition));
    }

    /** A partition that is a relation may be named with its schema. */
    private PartitionDef find(QualifiedName name) {
        if (name.schema() == null && table.layout().find(name.name()) != null) {
            return Partitions.require(table, new Name(name.name(), name.position()));
        }
        if (context.searchPath().find(lookup.dictionary(), name) instanceof PartitionTable relation
                && relation.tableId() == table.id()) {
            return relation.in(table);
        }
        throw new SqlException(
                        SqlState.UNDEFINED_TABLE,
                        "\"" + name + "\" is not a partition of table \"" + table.name() + "\"")
                .withHint("The view sys.partitions lists those that are.")
                .at(name.position());
    }

    /** A table with the columns, constraints and indexes of this one, but with no identity and no rows yet. */
    private TableDef define(PartitionDef partition, @Nullable PartitionTable relation) {
        long id = session.newId();
        TableDef free = new TableDef(
                id,
                relation == null ? table.schemaId() : relation.schemaId(),
                partition.name(),
                table.columns().stream()
                        .map(column -> column.identity() == ColumnDef.Identity.NONE
                                ? column
                                : column.withDefault(null, ColumnDef.Identity.NONE))
                        .toList(),
                Layout.of(partition.space(), null, List.of()),
                List.of(),
                table.checks(),
                table.foreignKeys().stream().map(key -> key.ofTable(id)).toList(),
                table.onCommit(),
                relation == null ? null : relation.comment());
        TableEdit edit = new TableEdit(context, free);
        edit.put(free);
        for (IndexDef index : table.indexes()) {
            IndexDef.Placement placement = index.placement();
            int space = placement.global() ? IndexDef.Placement.WITH_DATA : placement.space();
            new Indexes(edit).add(null, index.role(), index.parts(), IndexDef.Placement.unbuilt(space, false), null);
        }
        return edit.table();
    }

    /** Each side keeps its own name and rules, and gets the other's rows and tablespace. */
    void exchange(PartitionAction.Exchange exchange) {
        PartitionDef partition = Partitions.require(table, exchange.partition());
        TableDef other = plainTable(exchange.table());
        PartitionDef whole = other.layout().partitions().getFirst();
        Partitions.requireWritable(table, partition);
        Partitions.requireWritable(other);
        Handover inward = new Handover(context, other, whole, table);
        Handover outward = new Handover(context, table, partition, other);
        inward.proveRows();
        outward.proveRows();
        PartitionDef arrived = inward.fill(partition.successor(session.newId(), partition.bounds(), whole.space()));
        PartitionDef left = outward.fill(whole.successor(session.newId(), Bounds.DEFAULT, partition.space()));
        TableDef filled = Partitions.replacing(context, table, List.of(partition), List.of(arrived));
        TableDef emptied = Partitions.replacing(context, other, List.of(whole), List.of(left));
        session.put(filled);
        session.put(emptied);
        new Durability(context).requireOfChange(table, filled);
        new Durability(context).requireOfChange(other, emptied);
        work.admit(filled, arrived);
        requireParents(filled, arrived);
        requireParents(emptied, left);
        PartitionRemover remover = new PartitionRemover(context);
        remover.requireUnreferenced(table.id(), "exchange " + Partitions.describe(table, partition));
        remover.requireUnreferenced(other.id(), "exchange " + Partitions.describe(other, whole));
    }
}
