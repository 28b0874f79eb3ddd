package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A parsed statement of one session. It keeps its plan and its working state from one execution to the next. */
public final class Prepared {
    /** The types of a statement's parameters, and the columns of its result. */
    public record Description(List<SqlType> parameters, List<Column> columns) {}

    final PlanCache.Entry entry;
    final Watch watch = new Watch();

    /** The plan that ran last, and what runs it. */
    PlanCache.@Nullable Variant variant;

    @Nullable
    Run run;

    /** The last result, while that is still drawing on {@link #run}. */
    @Nullable
    Remainder streaming;

    /** The columns that its client relies on, if it does. They are compared under the locks, before anything is done. */
    @Nullable
    List<Column> promised;

    private final Session session;
    private Duration timeout = Duration.ZERO;

    Prepared(Session session, PlanCache.Entry entry) {
        this.session = session;
        this.entry = entry;
    }

    public int parameterCount() {
        return entry.parameterCount;
    }

    public Statement statement() {
        return entry.statement;
    }

    /** Its text, without any password. */
    public String text() {
        return entry.text;
    }

    public boolean returnsRows() {
        return switch (entry.statement) {
            case Query _, Statement.Explain _, Command.Show _ -> true;
            case Change change -> !change.returning().isEmpty();
            case Command.Fetch fetch -> !fetch.move();
            case Command.Execute execute ->
                session.statements().target(execute).prepared().returnsRows();
            default -> false;
        };
    }

    /** A change without {@code RETURNING} as one that returns these columns, or all if none are named. */
    public Prepared returning(List<String> columns) {
        if (!(entry.statement instanceof Change change) || returnsRows()) {
            return this;
        }
        int nowhere = SqlException.NO_POSITION;
        QualifiedName table = change.table().alias() == null
                ? change.table().name()
                : new QualifiedName(null, change.table().alias().name().text(), nowhere);
        List<QueryBody.Item> items = columns.isEmpty()
                ? List.of(new QueryBody.Item(new Term.Star(table, nowhere), null))
                : columns.stream()
                        .map(name -> new QueryBody.Item(new Term.Column(table, name, nowhere), null))
                        .toList();
        return new Prepared(session, entry.returning(items));
    }

    /** A parameter whose type is {@link SqlType#UNKNOWN} gets the one that its place calls for. */
    public Description describe(SqlType[] types) {
        requireCount(types.length);
        return call(() -> session.executor.describe(this, types));
    }

    /** A value of unknown type is null, or a text to be read as the type that its place calls for. */
    public Result execute(SqlType[] types, @Nullable Object[] values) {
        requireCount(Math.min(types.length, values.length));
        return call(() -> session.executor.execute(this, types, values));
    }

    /** The longest that an execution and the fetching of its rows may take together. Zero is no limit. */
    public void setTimeout(Duration limit) {
        timeout = limit;
    }

    /** Ends the execution, or the reading of its result, with 57014. Any thread may call it. */
    public void cancel() {
        watch.cancel();
    }

    <T> T call(Supplier<T> work) {
        return session.call(watch, timeout, work);
    }

    private void requireCount(int given) {
        if (given < entry.parameterCount) {
            throw new SqlException(SqlState.UNDEFINED_PARAMETER, "there is no parameter $" + (given + 1));
        }
    }
}
