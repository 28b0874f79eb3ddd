package io.thermocline.sql.schema;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * All that goes when some things are dropped. What belongs to them goes unasked: a column's indexes, constraints and
 * sequences. What merely depends on them is a casualty, and needs {@code CASCADE}.
 */
public final class Removal {
    public record Casualty(Droppable victim, Droppable needed) {}

    private record Key(long holderId, String piece) {
        static Key of(Droppable thing) {
            return new Key(thing.holder().id(), thing.piece());
        }
    }

    private final Dictionary dictionary;
    private final Set<Key> included = new HashSet<>();
    private final List<Droppable> doomed = new ArrayList<>();
    private final List<Casualty> casualties = new ArrayList<>();

    public Removal(Dictionary dictionary, List<Droppable> targets) {
        this.dictionary = dictionary;
        targets.forEach(this::include);
        // The list is its own queue, so a long chain of views needs no stack.
        for (int i = 0; i < doomed.size(); i++) {
            Droppable needed = doomed.get(i);
            for (Droppable dependent : dependentsOf(needed)) {
                if (include(dependent)) {
                    casualties.add(new Casualty(dependent, needed));
                }
            }
        }
    }

    /** Of the views, defaults and checks among these relations whose formulas have lost something that they need. */
    static Removal ofOrphans(Dictionary dictionary, List<Relation> relations) {
        Predicate<Formula.Reference> lost = reference -> switch (dictionary.find(reference.relationId())) {
            case null -> true;
            case TableDef table ->
                reference.columnsUsed().stream()
                        .anyMatch(column -> table.columns().get(column).dropped());
            default -> false;
        };
        return new Removal(
                dictionary,
                relations.stream()
                        .flatMap(relation -> formulasOf(relation, lost).stream())
                        .toList());
    }

    public List<Droppable> doomed() {
        return doomed;
    }

    public List<Casualty> casualties() {
        return casualties;
    }

    /** The ids of the definitions that change, and of the tables that lose a foreign key to them. */
    public Set<Long> affected() {
        Set<Long> ids = new LinkedHashSet<>();
        for (Droppable thing : doomed) {
            ids.add(thing.holder().id());
            if (thing instanceof Droppable.ForeignKey foreign) {
                ids.add(foreign.key().parentId());
            } else if (thing instanceof Droppable.Whole(TableDef table)) {
                table.foreignKeys().forEach(key -> ids.add(key.parentId()));
            } else if (thing instanceof Droppable.Whole(PartitionTable partition)) {
                ids.add(partition.tableId());
            }
        }
        return ids;
    }

    /** Changes the definitions. Their stores are the caller's to drop, and so are partitions. */
    public void apply(SchemaSession session) {
        for (Droppable thing : doomed) {
            if (thing instanceof Droppable.Whole(Definition definition)) {
                if (!(definition instanceof PartitionTable)) {
                    session.remove(definition);
                }
            } else if (session.dictionary().find(thing.holder().id()) instanceof TableDef table) {
                session.put(without(thing, table));
            }
        }
    }

    private static TableDef without(Droppable piece, TableDef table) {
        return switch (piece) {
            case Droppable.Column(TableDef _, ColumnDef column) -> table.withColumn(column.asDropped());
            case Droppable.Default(TableDef _, ColumnDef column) ->
                table.withColumn(table.columns().get(column.number()).withDefault(null, ColumnDef.Identity.NONE));
            case Droppable.Index(TableDef _, IndexDef index) -> table.withIndexes(allBut(index, table.indexes()));
            case Droppable.Check(TableDef _, CheckDef check) -> table.withChecks(allBut(check, table.checks()));
            case Droppable.ForeignKey(TableDef _, ForeignKeyDef key) ->
                table.withForeignKeys(allBut(key, table.foreignKeys()));
            case Droppable.Whole _ -> throw new IllegalArgumentException("not a piece");
        };
    }

    private static <T> List<T> allBut(T unwanted, List<T> all) {
        return all.stream().filter(one -> !one.equals(unwanted)).toList();
    }

    private boolean include(Droppable thing) {
        if (included.contains(Key.of(new Droppable.Whole(thing.holder()))) || !included.add(Key.of(thing))) {
            return false;
        }
        doomed.add(thing);
        belongingsOf(thing).forEach(this::include);
        return true;
    }

    private List<Droppable> belongingsOf(Droppable thing) {
        List<Droppable> found = new ArrayList<>();
        if (thing instanceof Droppable.Whole(TableDef table)) {
            dictionary.sequencesOwnedBy(table.id()).forEach(sequence -> found.add(new Droppable.Whole(sequence)));
        } else if (thing instanceof Droppable.Column(TableDef table, ColumnDef column)) {
            int number = column.number();
            found.add(new Droppable.Default(table, column));
            table.indexes().stream()
                    .filter(index -> index.columns().contains(number))
                    .forEach(index -> found.add(new Droppable.Index(table, index)));
            table.checks().stream()
                    .filter(check -> check.columnNames().contains(column.name()))
                    .forEach(check -> found.add(new Droppable.Check(table, check)));
            table.foreignKeys().stream()
                    .filter(key -> key.columns().contains(number))
                    .forEach(key -> found.add(new Droppable.ForeignKey(table, key)));
            dictionary.sequencesOwnedBy(table.id()).stream()
                    .filter(sequence -> sequence.ownerColumn() == number)
                    .forEach(sequence -> found.add(new Droppable.Whole(sequence)));
        }
        return found;
    }

    private List<Droppable> dependentsOf(Droppable thing) {
        long id = thing.holder().id();
        return switch (thing) {
            case Droppable.Whole(SchemaDef _) -> contentsOf(id);
            case Droppable.Whole _ -> usersOf(id, _ -> true, _ -> true);
            case Droppable.Column(TableDef _, ColumnDef column) ->
                usersOf(
                        id,
                        reference -> reference.columnsUsed().contains(column.number()),
                        key -> key.parentColumns().contains(column.number()));
            case Droppable.Index(TableDef _, IndexDef index) ->
                usersOf(id, _ -> false, key -> key.parentIndexId() == index.id());
            case Droppable.Default _, Droppable.Check _, Droppable.ForeignKey _ -> List.of();
        };
    }

    private List<Droppable> contentsOf(long schemaId) {
        return dictionary.relationsIn(schemaId).stream()
                .filter(relation -> !(relation instanceof IndexDef))
                .filter(relation -> !(relation instanceof PartitionTable partition
                        && dictionary.table(partition.tableId()).schemaId() == schemaId))
                .filter(relation -> !(relation instanceof SequenceDef sequence && sequence.owner() != null))
                .sorted(Comparator.comparingLong(Relation::id))
                .<Droppable>map(Droppable.Whole::new)
                .toList();
    }

    /** What needs a relation, through one of the chosen references or foreign keys. */
    private List<Droppable> usersOf(long id, Predicate<Formula.Reference> references, Predicate<ForeignKeyDef> keys) {
        List<Droppable> found = new ArrayList<>();
        for (Relation dependent : dictionary.dependentsOf(id)) {
            found.addAll(
                    formulasOf(dependent, reference -> reference.relationId() == id && references.test(reference)));
            if (dependent instanceof TableDef table) {
                table.foreignKeys().stream()
                        .filter(key -> key.parentId() == id && keys.test(key))
                        .forEach(key -> found.add(new Droppable.ForeignKey(table, key)));
            }
        }
        return found;
    }

    /** The view itself, or a table's defaults and checks, if they have one of the chosen references. */
    private static List<Droppable> formulasOf(Relation relation, Predicate<Formula.Reference> chosen) {
        Predicate<Formula> uses = formula -> formula.references().stream().anyMatch(chosen);
        List<Droppable> found = new ArrayList<>();
        if (relation instanceof ViewDef view && uses.test(view.query())) {
            found.add(new Droppable.Whole(view));
        } else if (relation instanceof TableDef table) {
            table.columns().stream()
                    .filter(column -> Stream.ofNullable(column.defaultValue()).anyMatch(uses))
                    .forEach(column -> found.add(new Droppable.Default(table, column)));
            table.checks().stream()
                    .filter(check -> uses.test(check.condition()))
                    .forEach(check -> found.add(new Droppable.Check(table, check)));
        }
        return found;
    }
}
