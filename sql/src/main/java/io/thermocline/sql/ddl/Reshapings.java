package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.reshape.Reshaper;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.PartitionAction;
import io.thermocline.sql.syntax.PartitionClause;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out which partitions replace which in a split, merge or move. Their rows are then copied online. */
final class Reshapings {
    private final DdlContext context;
    private final TableDef table;
    private final PartitionKey key;

    /** The caller has the table in {@code SHARE UPDATE EXCLUSIVE}. */
    Reshapings(DdlContext context, TableDef table) {
        this.context = context;
        this.table = table;
        this.key = new PartitionKey(table);
    }

    void split(PartitionAction.Split split) {
        requireUnhashed("split");
        PartitionDef source = Partitions.require(table, split.partition());
        Name name = split.first().name();
        Bounds taken = new BoundsReader(context, table)
                .read(
                        name,
                        split.taken(),
                        upper -> source.bounds() instanceof Bounds.Range range ? range.from() : key.startBelow(upper));
        Bounds rest = switch (source.bounds()) {
            case Bounds.Range range ->
                above((Bounds.Range) taken, range, source, split.taken().position());
            case Bounds.Values list ->
                without((Bounds.Values) taken, list, source, split.taken().position());
            default -> source.bounds();
        };
        if (name.text().equals(split.second().name().text())) {
            throw Partitions.taken(table, split.second().name());
        }
        List<PartitionDef> sources = List.of(source);
        run("split", sources, List.of(result(split.first(), taken, sources), result(split.second(), rest, sources)));
    }

    private Bounds above(Bounds.Range taken, Bounds.Range range, PartitionDef source, int position) {
        if (key.compare(range.from(), taken.to()) >= 0 || key.compare(taken.to(), range.to()) >= 0) {
            throw invalid("cannot split " + Partitions.describe(table, source) + " at a key that is not inside it")
                    .withHint("Choose one above its lower bound and below its upper bound.")
                    .at(position);
        }
        return new Bounds.Range(taken.to(), range.to());
    }

    private Bounds without(Bounds.Values taken, Bounds.Values list, PartitionDef source, int position) {
        Set<ByteBuffer> gone = new HashSet<>();
        taken.values().forEach(value -> gone.add(key.identity(value)));
        List<@Nullable Object> rest = new ArrayList<>(list.values());
        rest.removeIf(value -> gone.contains(key.identity(value)));
        if (rest.isEmpty() || rest.size() + gone.size() != list.values().size()) {
            throw invalid("cannot split " + Partitions.describe(table, source) + " by these values")
                    .withHint("Name some of the values that it lists, but not all, and no others.")
                    .at(position);
        }
        return new Bounds.Values(Collections.unmodifiableList(rest));
    }

    void merge(PartitionAction.Merge merge) {
        requireUnhashed("merge");
        List<PartitionDef> sources = merge.partitions().stream()
                .map(name -> Partitions.require(table, name))
                .toList();
        int position = merge.partitions().getFirst().position();
        if (sources.size() < 2
                || sources.stream().map(PartitionDef::id).distinct().count() < sources.size()) {
            throw invalid("a merge needs at least two partitions of table \"" + table.name() + "\", each named once")
                    .at(position);
        }
        run("merge", sources, List.of(result(merge.result(), union(sources, position), sources)));
    }

    private Bounds union(List<PartitionDef> sources, int position) {
        if (sources.stream().anyMatch(source -> source.bounds().equals(Bounds.DEFAULT))) {
            return Bounds.DEFAULT;
        }
        if (Partitions.methodOf(table) == Partitioning.Method.LIST) {
            List<@Nullable Object> values = new ArrayList<>();
            sources.forEach(source -> values.addAll(((Bounds.Values) source.bounds()).values()));
            return new Bounds.Values(Collections.unmodifiableList(values));
        }
        List<PartitionDef> sorted = sources.stream()
                .sorted(Comparator.comparing(source -> rangeOf(source).from(), key::compare))
                .toList();
        for (int i = 1; i < sorted.size(); i++) {
            if (key.compare(
                            rangeOf(sorted.get(i - 1)).to(),
                            rangeOf(sorted.get(i)).from())
                    != 0) {
                throw invalid("partitions \"" + sorted.get(i - 1).name() + "\" and \""
                                + sorted.get(i).name() + "\" of table \"" + table.name() + "\" are not adjacent")
                        .withHint("Merge ranges of which each begins where another ends.")
                        .at(position);
            }
        }
        return new Bounds.Range(
                rangeOf(sorted.getFirst()).from(), rangeOf(sorted.getLast()).to());
    }

    private static Bounds.Range rangeOf(PartitionDef partition) {
        return (Bounds.Range) partition.bounds();
    }

    void move(PartitionDef source, Name tablespace) {
        int space = Tablespaces.named(context, tablespace);
        if (space == source.space()) {
            new Lookup(context)
                    .skip(Partitions.describe(table, source) + " is in tablespace \"" + tablespace + "\" already");
        } else {
            run(
                    "move",
                    List.of(source),
                    List.of(source.successor(context.schema().newId(), source.bounds(), space)));
        }
    }

    void addHash(PartitionClause.Partition written) {
        PartitionDef source = HashShares.toSplit(table.layout().partitions());
        if (source == null) {
            throw invalid("table \"" + table.name() + "\" has no hash partition that can be split")
                    .withHint("Give the new one bounds: FOR VALUES WITH (MODULUS m, REMAINDER r).");
        }
        Partitions.requireFree(table, written.name());
        Bounds.Share share = HashShares.of(source);
        int modulus = 2 * share.modulus();
        List<PartitionDef> sources = List.of(source);
        run(
                "add partition",
                sources,
                List.of(
                        source.successor(
                                context.schema().newId(), new Bounds.Share(modulus, share.remainder()), source.space()),
                        result(written, new Bounds.Share(modulus, share.remainder() + share.modulus()), sources)));
    }

    void coalesce() {
        if (Partitions.methodOf(table) != Partitioning.Method.HASH) {
            throw new SqlException(
                            SqlState.WRONG_OBJECT_TYPE, "table \"" + table.name() + "\" is not partitioned by hash")
                    .withHint("Use MERGE PARTITIONS.");
        }
        List<PartitionDef> halves = HashShares.toJoin(table.layout().partitions());
        if (halves.isEmpty()) {
            throw invalid("table \"" + table.name() + "\" has no two hash partitions that can be joined")
                    .withHint("They must have one even modulus, and remainders that differ by half of it.");
        }
        PartitionDef lower = halves.getFirst();
        Bounds.Share share = HashShares.of(lower);
        Bounds whole = new Bounds.Share(share.modulus() / 2, share.remainder());
        run(
                "coalesce",
                halves,
                List.of(lower.successor(context.schema().newId(), whole, lower.space())
                        .withAccess(strictest(halves))));
    }

    /** A result that has a source's name goes on as that partition, and by default stays in its tablespace. */
    private PartitionDef result(PartitionClause.Partition written, Bounds bounds, List<PartitionDef> sources) {
        String name = written.name().text();
        PartitionDef namesake = sources.stream()
                .filter(source -> source.name().equals(name))
                .findFirst()
                .orElse(null);
        if (namesake == null) {
            Partitions.requireFree(table, written.name());
        }
        int space = Tablespaces.named(
                context, written.tablespace(), namesake == null ? table.layout().space() : namesake.space());
        return PartitionDef.unbuilt(context.schema().newId(), name, bounds, space)
                .withRelation(namesake == null ? null : namesake.relation())
                .withAccess(strictest(sources));
    }

    private static Access strictest(List<PartitionDef> partitions) {
        return partitions.stream()
                .map(PartitionDef::access)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    private void run(String kind, List<PartitionDef> sources, List<PartitionDef> targets) {
        if (table.isTemporary()) {
            throw SqlException.unsupported("reshaping temporary table \"" + table.name() + "\"")
                    .withHint("Copy its rows to a new table.");
        }
        TableDef reshaped = table.withLayout(table.layout().replacing(sources, targets, 0));
        Partitions.requireValid(context, reshaped);
        new Durability(context).requireOfChange(table, reshaped);
        for (PartitionDef source : sources) {
            PartitionTable relation = source.relation();
            if (relation != null && targets.stream().noneMatch(target -> relation.equals(target.relation()))) {
                Partitions.requireUnread(context, relation, kind);
            }
        }
        Reshaper.reshape(context, kind, table, sources, targets);
    }

    private void requireUnhashed(String verb) {
        if (Partitions.methodOf(table) == Partitioning.Method.HASH) {
            throw new SqlException(
                            SqlState.WRONG_OBJECT_TYPE,
                            "cannot " + verb + " the hash partitions of table \"" + table.name() + "\" by name")
                    .withHint("Use ADD PARTITION to split one, and COALESCE PARTITION to join two.");
        }
    }

    private static SqlException invalid(String problem) {
        return new SqlException(SqlState.INVALID_DEFINITION, problem);
    }
}
