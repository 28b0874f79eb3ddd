package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Definition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.Removal;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Drops things, with what depends on them or else not at all. */
final class Drops {
    /** How many dependents an error or the notices name. */
    private static final int MAX_NAMED = 100;

    private final DdlContext context;
    private final Lookup lookup;

    Drops(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    void drop(Ddl.Drop drop) {
        List<Droppable> targets = new ArrayList<>();
        for (QualifiedName name : drop.names()) {
            Relation relation = lookup.find(name, TableLock.ACCESS_EXCLUSIVE);
            if (relation != null) {
                targets.add(droppable(relation, drop.kind()));
                continue;
            }
            SqlState state = drop.kind() == Ddl.Kind.INDEX ? SqlState.UNDEFINED_OBJECT : SqlState.UNDEFINED_TABLE;
            SqlException missing = lookup.notFound(Kinds.noun(drop.kind()), name, state);
            if (!drop.ifExists()) {
                throw missing;
            }
            lookup.skip(missing.getMessage());
        }
        List<TableEdit> edits = targets.stream()
                .filter(Droppable.Index.class::isInstance)
                .map(index -> index.holder().id())
                .distinct()
                .map(id -> new TableEdit(context, lookup.dictionary().table(id)))
                .toList();
        remove(targets, drop.cascade());
        edits.forEach(TableEdit::finish);
    }

    private Droppable droppable(Relation relation, Ddl.Kind kind) {
        Ddl.Kind actual = Kinds.of(relation);
        if (actual != kind) {
            throw Kinds.mismatch(relation, kind)
                    .withHint("Use DROP " + actual + " to remove " + Kinds.withArticle(actual) + ".");
        }
        if (relation instanceof IndexDef index) {
            Droppable piece = new Droppable.Index(lookup.dictionary().table(index.tableId()), index);
            if (index.isConstraint()) {
                throw requiredBy(index, piece);
            }
            return piece;
        }
        if (relation instanceof SequenceDef sequence && sequence.isIdentity()) {
            TableDef table = lookup.dictionary().table(sequence.ownerTableId());
            throw requiredBy(
                    sequence, new Droppable.Column(table, table.columns().get(sequence.ownerColumn())));
        }
        return new Droppable.Whole(relation);
    }

    private SqlException requiredBy(Relation relation, Droppable owner) {
        return new SqlException(
                        SqlState.DEPENDENT_OBJECTS_EXIST,
                        "cannot drop " + describe(relation) + " because " + describe(owner) + " requires it")
                .withHint("You can drop " + describe(owner) + " instead.");
    }

    /**
     * Removes targets whose holders are locked. The stores of whole tables are dropped here; a table that loses an index
     * or a column needs a {@link TableEdit} around this.
     */
    void remove(List<Droppable> targets, boolean cascade) {
        lookup.lockAll(() -> new Removal(lookup.dictionary(), targets).affected(), TableLock.ACCESS_EXCLUSIVE);
        Removal removal = new Removal(lookup.dictionary(), targets);
        List<Removal.Casualty> casualties = removal.casualties();
        if (!cascade && !casualties.isEmpty()) {
            throw refusal(targets, casualties);
        }
        List<String> lost = lines(casualties, casualty -> describe(casualty.victim()));
        lost.forEach(line -> context.notice("drop cascades to " + line));
        removal.apply(context.schema());
        for (Droppable thing : removal.doomed()) {
            if (thing instanceof Droppable.Whole(TableDef table)) {
                Partitions.requireWritable(table);
                context.tables().dropStores(context.transaction(), table.stores(), List.of());
            } else if (thing instanceof Droppable.Whole(PartitionTable partition)
                    && lookup.dictionary().find(partition.tableId()) instanceof TableDef table) {
                new PartitionRemover(context).drop(table, partition.in(table));
            }
        }
    }

    private SqlException refusal(List<Droppable> targets, List<Removal.Casualty> casualties) {
        String message = targets.size() == 1
                ? "cannot drop " + describe(targets.getFirst()) + " because other objects depend on it"
                : "cannot drop desired object(s) because other objects depend on them";
        List<String> reasons = lines(
                casualties, casualty -> describe(casualty.victim()) + " depends on " + describe(casualty.needed()));
        return new SqlException(SqlState.DEPENDENT_OBJECTS_EXIST, message)
                .withDetail(String.join("\n", reasons))
                .withHint("Use DROP ... CASCADE to drop the dependent objects too.");
    }

    private static List<String> lines(List<Removal.Casualty> casualties, Function<Removal.Casualty, String> line) {
        List<String> lines =
                new ArrayList<>(casualties.stream().limit(MAX_NAMED).map(line).toList());
        if (casualties.size() > MAX_NAMED) {
            lines.add(casualties.size() - MAX_NAMED + " more");
        }
        return lines;
    }

    private String describe(Droppable thing) {
        return switch (thing) {
            case Droppable.Whole(Definition definition) -> describe(definition);
            case Droppable.Index(TableDef _, IndexDef index) when !index.isConstraint() -> describe(index);
            case Droppable.Column _, Droppable.Default _ -> thing.piece() + " of " + describe(thing.holder());
            case Droppable.Index _, Droppable.Check _, Droppable.ForeignKey _ ->
                thing.piece() + " on " + describe(thing.holder());
        };
    }

    /** A relation has its schema only if the search path would not find it without. */
    private String describe(Definition definition) {
        if (!(definition instanceof Relation relation)) {
            return "schema " + definition.name();
        }
        Dictionary dictionary = lookup.dictionary();
        Relation found = context.searchPath()
                .find(dictionary, new QualifiedName(null, relation.name(), SqlException.NO_POSITION));
        String schema = found != null && found.id() == relation.id()
                ? ""
                : Identifiers.quote(dictionary.schema(relation.schemaId()).name()) + ".";
        return Kinds.noun(Kinds.of(relation)) + " " + schema + Identifiers.quote(relation.name());
    }
}
