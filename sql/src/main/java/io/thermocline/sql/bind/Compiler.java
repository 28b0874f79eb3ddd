package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.LargeStack;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.operator.Program;
import io.thermocline.sql.plan.Planner;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.table.Rules;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Binds and plans queries and changes. */
public final class Compiler {
    private final Compilation compilation;
    private final Names names;
    private final List<SqlType> parameters;

    /** A parameter whose type is {@link SqlType#UNKNOWN} gets the type that its first use calls for. */
    public Compiler(Surroundings surroundings, List<SqlType> parameters) {
        this.parameters = parameters;
        this.compilation = new Compilation(surroundings, parameters);
        this.names = Names.live(surroundings.dictionary(), surroundings.path());
    }

    public Compiled compile(Statement statement) {
        return withinStack(fresh -> fresh.plan(Statements.bind(statement, fresh.top())));
    }

    /** Compiles the insertion of a query's rows into all columns of a table. */
    public Compiled compileInsert(TableDef table, Query query) {
        return withinStack(fresh -> fresh.plan(InsertBinder.filling(table, query, fresh.top())));
    }

    /** Binds a query without planning it. */
    public DdlContext.Described describe(Query query) {
        return withinStack(fresh -> fresh.described(query));
    }

    private Scope top() {
        return Scope.top(compilation, names);
    }

    private DdlContext.Described described(Query query) {
        List<Field> fields = QueryBinder.bind(query, top()).settled(compilation).fields();
        if (!compilation.changes.isEmpty()) {
            throw SqlException.unsupported("a data-modifying statement in a definition");
        }
        List<ColumnDef> columns = IntStream.range(0, fields.size())
                .mapToObj(i -> ColumnDef.plain(
                        i, fields.get(i).name(), fields.get(i).value().type()))
                .toList();
        return new DdlContext.Described(columns, names.references());
    }

    private Compiled plan(Selection bound) {
        Selection rows = bound.settled(compilation);
        List<Rules> rules = compilation.writes.rules();
        Planner planner = new Planner(
                compilation.slots, compilation.uses, compilation.surroundings().usable());
        Program program = planner.program(rows.arm(), compilation.changes, compilation.subqueries);
        List<Long> fillers = compilation.uses.stream()
                .flatMap(use -> use.table().definition().indexes().stream())
                .map(index -> index.tree().filledBy())
                .filter(id -> id != 0)
                .distinct()
                .toList();
        return new Compiled(
                program,
                rows.fields().stream().map(Compiler::column).toList(),
                rows.values(),
                compilation.coercions.parameterTypes(),
                List.copyOf(compilation.locks),
                rules,
                compilation.change,
                compilation.hasEffects,
                fillers,
                planner.statistics().entrySet().stream()
                        .map(entry -> new Compiled.Sample(entry.getKey(), entry.getValue()))
                        .toList());
    }

    private static Column column(Field field) {
        return field.origin() instanceof Field.Origin(TableDef table, ColumnDef source)
                ? new Column(field.name(), field.value().type(), table, source)
                : new Column(field.name(), field.value().type(), null, null);
    }

    /** The deepest statements need more stack than a thread usually has, and start afresh on a large one. */
    private <T> T withinStack(Function<Compiler, T> work) {
        try {
            return work.apply(this);
        } catch (StackOverflowError _) {
            return LargeStack.call(() -> new Compiler(compilation.surroundings(), parameters).orRefuse(work));
        }
    }

    /** Views that are each within the limits can still add up to any depth. */
    private <T> T orRefuse(Function<Compiler, T> work) {
        try {
            return work.apply(this);
        } catch (StackOverflowError _) {
            throw new SqlException(SqlState.STATEMENT_TOO_COMPLEX, "the statement is too deeply nested");
        }
    }
}
