package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.function.TableFunction;
import io.thermocline.sql.operator.Program;
import io.thermocline.sql.plan.Planner;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.table.Rules;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Binds and plans queries and changes. */
public final class Compiler {
    private final Compilation compilation;
    private final Names names;

    /** A parameter whose type is {@link SqlType#UNKNOWN} gets the type that its first use calls for. */
    public Compiler(Surroundings surroundings, List<SqlType> parameters) {
        this.compilation = new Compilation(surroundings, parameters);
        this.names = Names.live(surroundings.authority(), surroundings.path());
    }

    public Compiled compile(Statement statement) {
        return withinStack(() -> plan(Statements.bind(statement, Scope.top(compilation, names))));
    }

    /** Compiles the insertion of a query's rows into all columns of a table. */
    public Compiled compileInsert(TableDef table, Query query) {
        return withinStack(() -> plan(InsertBinder.filling(table, query, Scope.top(compilation, names))));
    }

    /** Compiles {@code COPY FROM}. {@code rows} is told the columns, and gives their values. */
    public Compiled compileCopy(
            QualifiedName table, List<Name> columns, Function<List<ColumnDef>, TableFunction.Rows> rows) {
        return withinStack(() -> plan(InsertBinder.copying(table, columns, rows, Scope.top(compilation, names))));
    }

    /** Binds a query without planning it. */
    public DdlContext.Described describe(Query query) {
        List<Field> fields = withinStack(() -> QueryBinder.bind(query, Scope.top(compilation, names)))
                .settled(compilation)
                .fields();
        if (!compilation.changes.isEmpty()) {
            throw SqlException.unsupported("a data-modifying statement in a definition");
        }
        List<ColumnDef> columns = IntStream.range(0, fields.size())
                .mapToObj(i -> ColumnDef.plain(
                        i, fields.get(i).name(), fields.get(i).value().type()))
                .toList();
        return new DdlContext.Described(columns, names.references());
    }

    /** Where a view's query names relations, as opposed to common tables. */
    public List<From.Named> relationsIn(Formula query) {
        Names frozen = names.within(query);
        var _ = withinStack(() -> QueryBinder.bind(Parser.parseQuery(query.text()), Scope.top(compilation, frozen)));
        return frozen.mentions();
    }

    private Compiled plan(Selection bound) {
        Selection rows = bound.settled(compilation);
        List<Rules> rules = compilation.writes.rules();
        Planner planner = new Planner(
                compilation.slots, compilation.uses, compilation.surroundings().usable());
        Program program = planner.program(rows.arm(), compilation.changes, compilation.subqueries);
        List<Long> fillers = compilation.uses.stream()
                .flatMap(use -> use.table().definition().indexes().stream())
                .map(index -> index.placement().filledBy())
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

    /** The stated limits keep within an ordinary stack. This is for a caller that had little of it left. */
    private static <T> T withinStack(Supplier<T> work) {
        try {
            return work.get();
        } catch (StackOverflowError e) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX, "the statement is too deeply nested for this thread");
        }
    }
}
