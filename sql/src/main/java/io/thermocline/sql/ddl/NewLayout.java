package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.PartitionClause;
import io.thermocline.sql.syntax.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out where a new table's rows go, once it has its columns. */
final class NewLayout {
    private final DdlContext context;
    private TableDef table;

    private NewLayout(DdlContext context, TableDef table) {
        this.context = context;
        this.table = table;
    }

    /** The table, with partitions that have no stores yet. */
    static TableDef of(DdlContext context, TableDef plain, Ddl.@Nullable Placement placement) {
        return placement == null ? plain : new NewLayout(context, plain).place(placement);
    }

    private TableDef place(Ddl.Placement placement) {
        int space = Tablespaces.namedFor(
                table, context, placement.tablespace(), table.layout().space());
        PartitionClause clause = placement.partitioning();
        if (clause == null) {
            if (placement.rowMovement() != null) {
                throw invalid("table \"" + table.name() + "\" has no partitions for rows to move between")
                        .withHint("Add PARTITION BY, or leave out ROW MOVEMENT.");
            }
            return table.withLayout(Layout.plain(context.schema().newId(), space));
        }
        Partitioning.Method method = Partitioning.Method.valueOf(clause.method().name());
        List<Integer> columns = keyOf(clause);
        boolean moves = requireNonNullElse(placement.rowMovement(), true);
        table = table.withLayout(
                Layout.of(space, new Partitioning(method, columns, false, null, moves, List.of()), List.of()));
        Term interval = clause.interval();
        if (interval != null) {
            Object width = new Spans(context, table).width(interval);
            table = table.withLayout(
                    table.layout().withPartitioning(new Partitioning(method, columns, false, width, moves, List.of())));
        }
        List<PartitionClause.Partition> written = partitionsOf(clause);
        table = Partitions.contiguous(
                table,
                written.stream().noneMatch(partition -> partition.bounds() instanceof PartitionClause.FromTo)
                        && method == Partitioning.Method.RANGE);
        table = table.withLayout(table.layout().withPartitions(define(written)));
        Partitions.requireValid(context, table);
        return table;
    }

    private List<Integer> keyOf(PartitionClause clause) {
        if (clause.columns().size() > Indexes.MAX_COLUMNS) {
            throw new SqlException(
                            SqlState.TOO_MANY_COLUMNS,
                            "cannot partition using more than " + Indexes.MAX_COLUMNS + " columns")
                    .at(clause.position());
        }
        if (clause.method() == PartitionClause.Method.LIST && clause.columns().size() > 1) {
            throw new SqlException(
                            SqlState.INVALID_DEFINITION,
                            "table \"" + table.name() + "\" cannot be partitioned by a list of more than one column")
                    .withHint("Name one column, or use RANGE or HASH.")
                    .at(clause.position());
        }
        List<Integer> numbers = new ArrayList<>();
        for (Name name : clause.columns()) {
            ColumnDef column = table.column(name);
            if (numbers.contains(column.number())) {
                throw Columns.repeated(name.text()).at(name.position());
            }
            if (!column.type().isComparable()) {
                throw new SqlException(
                                SqlState.UNDEFINED_OBJECT,
                                "column \"" + name + "\" cannot be in a partition key: data type " + column.type()
                                        + " has no order")
                        .withHint("Use jsonb in place of json.")
                        .at(name.position());
            }
            numbers.add(column.number());
        }
        return List.copyOf(numbers);
    }

    /** Those that are listed, or the ones that {@code PARTITIONS n} stands for. */
    private List<PartitionClause.Partition> partitionsOf(PartitionClause clause) {
        List<PartitionClause.Partition> listed = clause.partitions();
        long count = requireNonNullElse(clause.count(), (long) listed.size());
        if (count > Partitions.MAX_PARTITIONS) {
            throw new SqlException(
                            SqlState.LIMIT_EXCEEDED,
                            "a table can have at most " + Partitions.MAX_PARTITIONS + " partitions, not " + count)
                    .at(clause.position());
        }
        if (clause.count() != null
                && (clause.method() != PartitionClause.Method.HASH
                        || count < 1
                        || (!listed.isEmpty() && count != listed.size()))) {
            throw invalid("table \"" + table.name() + "\" cannot have PARTITIONS " + count)
                    .withHint("That counts the partitions of a table that is partitioned by HASH, from 1.")
                    .at(clause.position());
        }
        return !listed.isEmpty()
                ? listed
                : IntStream.range(0, (int) count)
                        .mapToObj(i -> new PartitionClause.Partition(new Name("p" + i, clause.position()), null, null))
                        .toList();
    }

    private List<PartitionDef> define(List<PartitionClause.Partition> written) {
        BoundsReader reader = new BoundsReader(context, table);
        boolean shared = Partitions.methodOf(table) == Partitioning.Method.HASH
                && written.stream().allMatch(partition -> partition.bounds() == null);
        Set<String> names = new HashSet<>();
        List<PartitionDef> partitions = new ArrayList<>();
        Bounds.Edge reached = Bounds.Edge.MIN;
        for (PartitionClause.Partition partition : written) {
            Name name = partition.name();
            if (!names.add(name.text())) {
                throw Partitions.taken(table, name);
            }
            Bounds.Edge start = reached;
            Bounds bounds = shared
                    ? HashShares.nth(partitions.size(), written.size())
                    : reader.read(name, partition.bounds(), upper -> ascending(start, upper, name));
            reached = bounds instanceof Bounds.Range range ? range.to() : reached;
            int space = Tablespaces.namedFor(
                    table, context, partition.tablespace(), table.layout().space());
            partitions.add(PartitionDef.unbuilt(context.schema().newId(), name.text(), bounds, space));
        }
        return List.copyOf(partitions);
    }

    private Bounds.Edge ascending(Bounds.Edge start, Bounds.Edge upper, Name name) {
        if (new PartitionKey(table).compare(start, upper) >= 0) {
            throw new SqlException(
                            SqlState.INVALID_DEFINITION,
                            "the bound of partition \"" + name + "\" is not above that of the partition before it")
                    .withHint("List the partitions in ascending order, each with a bound of its own.")
                    .at(name.position());
        }
        return start;
    }

    private static SqlException invalid(String problem) {
        return new SqlException(SqlState.INVALID_TABLE_DEFINITION, problem);
    }
}
