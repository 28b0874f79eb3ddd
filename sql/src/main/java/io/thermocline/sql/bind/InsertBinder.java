package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.TableFunction;
import io.thermocline.sql.function.TableFunctions;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.operator.ValuesScan;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.ColumnValue;
import io.thermocline.sql.table.Insert;
import io.thermocline.sql.table.StoredTable;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds {@code INSERT}. */
final class InsertBinder {
    /** Beyond so many rows, those of nothing but literals are converted as they are inserted, and not kept. */
    private static final int MAX_KEPT_ROWS = 1_000;

    private final Change.Insert insert;
    private final Target target;
    private final Scope scope;
    private final Compilation compilation;
    private final StoredTable table;

    /** What each column gets, by number. */
    private final Map<Integer, Expr> values = new HashMap<>();

    private final Map<Integer, Expr> defaults = new HashMap<>();

    private InsertBinder(Change.Insert insert, Target target) {
        this.insert = insert;
        this.target = target;
        this.scope = target.scope();
        this.compilation = scope.compilation;
        this.table = compilation.open(target.table(), TableLock.ROW_EXCLUSIVE);
    }

    static Selection bind(Change.Insert insert, Scope outer) {
        return new InsertBinder(insert, Target.of(insert.table(), "INSERT", outer.inner())).bind();
    }

    /** Binds the insertion of a query's rows into a table that was made for them. */
    static Selection filling(TableDef table, Query query, Scope top) {
        // The table may be in no schema yet, and under an alias it needs none.
        From.Named name = new From.Named(
                new QualifiedName(null, table.name(), query.position()),
                new From.Alias(new Name(table.name(), query.position()), List.of()));
        Change.Insert insert =
                new Change.Insert(Query.With.NONE, name, List.of(), Change.Overriding.NOTHING, query, null, List.of());
        return new InsertBinder(insert, new Target(table, name, top)).bind();
    }

    static Selection copying(
            QualifiedName table, List<Name> named, Function<List<ColumnDef>, TableFunction.Rows> source, Scope top) {
        From.Named name = new From.Named(table, null);
        Change.Insert insert =
                new Change.Insert(Query.With.NONE, name, named, Change.Overriding.SYSTEM_VALUE, null, null, List.of());
        InsertBinder binder = new InsertBinder(insert, Target.of(name, "INSERT", top));
        int count = named.isEmpty() ? binder.target.table().liveColumns().size() : named.size();
        List<ColumnDef> columns = binder.columns(count, name.name().position());
        Selection rows = new Relations(top).computed("copy", columns, source.apply(columns));
        IntStream.range(0, count)
                .forEach(i ->
                        binder.values.put(columns.get(i).number(), rows.values().get(i)));
        return binder.bind(rows.node());
    }

    private Selection bind() {
        return bind(source());
    }

    private Selection bind(Node rows) {
        List<ColumnValue> row = target.table().liveColumns().stream()
                .map(column -> new ColumnValue(
                        column.number(), values.computeIfAbsent(column.number(), _ -> defaultOf(column))))
                .toList();
        compilation.writes.insert(target.table());
        Insert.OnConflict onConflict = insert.onConflict() == null
                ? Insert.OnConflict.FAIL
                : Conflicts.bind(insert.onConflict(), target, table);
        List<ColumnSlot> returned =
                insert.returning().isEmpty() ? List.of() : compilation.slotsFor(target.table(), target.alias());
        List<Field> fields = target.returning(insert.returning(), target.columnsIn(returned));
        StoredTable into = table;
        long partition = target.partition();
        Node node = new Node.Effect(
                rows,
                row.stream().map(ColumnValue::value).toList(),
                Target.slotsOf(returned),
                (plan, needed) ->
                        new Insert(plan, into, partition, row, onConflict, ColumnSlot.among(returned, needed)));
        return new Selection(node, fields, Lockable.NOTHING);
    }

    private Node source() {
        Query query = insert.source();
        if (query == null) {
            return Node.Leaf.ONE_ROW;
        }
        if (query.body() instanceof QueryBody.Values list
                && query.with().tables().isEmpty()
                && !QueryBinder.hasClauses(query)
                && !(list.rows().size() == 1 && list.rows().getFirst().stream().anyMatch(InsertBinder::returnsSet))) {
            return valuesList(list.rows(), columns(list.rows().getFirst().size(), list.position()));
        }
        Selection rows = QueryBinder.bind(asSelect(query), scope);
        List<ColumnDef> columns = columns(rows.fields().size(), query.position());
        for (int i = 0; i < columns.size(); i++) {
            try {
                if (accepts(columns.get(i))) {
                    Expr value =
                            compilation.coercions.assigned(rows.fields().get(i).value(), columns.get(i));
                    values.put(columns.get(i).number(), value);
                }
            } catch (SqlException e) {
                throw e.at(query.position());
            }
        }
        return rows.node();
    }

    private static boolean returnsSet(Term term) {
        return term instanceof Term.Call call
                && TableFunctions.exists(call.function().name());
    }

    /** A single row of {@code VALUES} may call functions that return sets, as a select list may. */
    private static Query asSelect(Query query) {
        if (!(query.body() instanceof QueryBody.Values list)
                || list.rows().size() > 1
                || QueryBinder.hasClauses(query)) {
            return query;
        }
        List<QueryBody.Item> items = list.rows().getFirst().stream()
                .map(term -> new QueryBody.Item(term, null))
                .toList();
        QueryBody.Select select = new QueryBody.Select(
                false, List.of(), items, List.of(), null, List.of(), null, List.of(), list.position());
        return new Query(query.with(), select, List.of(), null, null, false, List.of(), query.position());
    }

    /** The columns that get the first {@code count} values. */
    private List<ColumnDef> columns(int count, int position) {
        Set<ColumnDef> named = new LinkedHashSet<>();
        for (Name name : insert.columns()) {
            if (!named.add(target.table().column(name))) {
                throw new SqlException(
                                SqlState.DUPLICATE_COLUMN, "column \"" + name.text() + "\" specified more than once")
                        .at(name.position());
            }
        }
        List<ColumnDef> columns = named.isEmpty() ? target.table().liveColumns() : List.copyOf(named);
        if (count > columns.size() || count < named.size()) {
            String more =
                    count > columns.size() ? "expressions than target columns" : "target columns than expressions";
            throw new SqlException(SqlState.SYNTAX_ERROR, "INSERT has more " + more).at(position);
        }
        return columns.subList(0, count);
    }

    /** Whether a value that is given for the column is used, rather than its default. */
    private boolean accepts(ColumnDef column) {
        if (column.identity() == ColumnDef.Identity.ALWAYS && insert.overriding() == Change.Overriding.NOTHING) {
            throw new SqlException(
                            SqlState.GENERATED_ALWAYS,
                            "cannot insert a non-DEFAULT value into column \"" + column.name() + "\"")
                    .withHint("Say OVERRIDING SYSTEM VALUE to give an identity column a value.");
        }
        return column.identity() == ColumnDef.Identity.NONE || insert.overriding() != Change.Overriding.USER_VALUE;
    }

    private Node valuesList(List<List<Term>> rows, List<ColumnDef> columns) {
        if (rows.size() == 1) {
            List<Expr> row = row(rows.getFirst(), columns);
            IntStream.range(0, row.size())
                    .forEach(i -> values.put(columns.get(i).number(), row.get(i)));
            return Node.Leaf.ONE_ROW;
        }
        boolean takesLiterals = columns.stream().allMatch(column -> column.identity() == ColumnDef.Identity.NONE)
                || insert.overriding() == Change.Overriding.SYSTEM_VALUE
                || (insert.overriding() == Change.Overriding.NOTHING
                        && columns.stream().noneMatch(column -> column.identity() == ColumnDef.Identity.ALWAYS));
        List<@Nullable List<Expr>> kept = new ArrayList<>();
        List<Expr> computed = new ArrayList<>();
        for (List<Term> row : rows) {
            QueryBinder.requireWidth(row, columns.size());
            if (takesLiterals && kept.size() >= MAX_KEPT_ROWS && row.stream().allMatch(ValuesRows::isLiteral)) {
                kept.add(null);
            } else {
                List<Expr> bound = row(row, columns);
                bound.stream().filter(value -> !(value instanceof Constant)).forEach(computed::add);
                kept.add(bound);
            }
        }
        List<Slot> outputs = new ArrayList<>();
        for (ColumnDef column : columns) {
            outputs.add(compilation.slots.add(column.type(), column.name()));
            values.put(column.number(), outputs.getLast());
        }
        Plan scan = new ValuesScan(outputs, new ValuesRows(rows, kept, columns, compilation.coercions));
        return new Node.Leaf(scan, computed, outputs, rows.size());
    }

    private List<Expr> row(List<Term> terms, List<ColumnDef> columns) {
        List<Expr> row = new ArrayList<>(columns.size());
        for (ColumnDef column : columns) {
            Term term = terms.get(row.size());
            Expr given = term instanceof Term.Default ? null : target.value(term, column, Clause.VALUES);
            row.add(given != null && TermBinder.at(term, () -> accepts(column)) ? given : defaultOf(column));
        }
        return row;
    }

    private Expr defaultOf(ColumnDef column) {
        return defaults.computeIfAbsent(column.number(), _ -> RowBinder.defaultOf(column, scope));
    }
}
