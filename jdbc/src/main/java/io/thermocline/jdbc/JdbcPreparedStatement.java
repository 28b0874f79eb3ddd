package io.thermocline.jdbc;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.type.SqlType;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A script that is parsed once, and its parameters. */
final class JdbcPreparedStatement extends ParameterSetters {
    private final Script script;
    private final Parameters parameters;

    JdbcPreparedStatement(JdbcConnection connection, Script script, boolean scrollable) {
        super(connection, scrollable);
        this.script = script;
        this.parameters = new Parameters(script.parameterCount());
    }

    @Override
    void set(int number, SqlType type, @Nullable Object value) throws SQLException {
        checkOpen();
        parameters.set(number, type, value);
    }

    @Override
    public void clearParameters() throws SQLException {
        checkOpen();
        parameters.clear();
    }

    private boolean run(Expected expected) throws SQLException {
        begin();
        parameters.requireAll();
        return run(script, parameters, expected);
    }

    @Override
    public boolean execute() throws SQLException {
        return run(Expected.ANYTHING);
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        run(Expected.ROWS);
        return requireNonNull(getResultSet());
    }

    @Override
    public int executeUpdate() throws SQLException {
        return narrow(executeLargeUpdate());
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        run(Expected.COUNT);
        return getLargeUpdateCount();
    }

    @Override
    public void addBatch() throws SQLException {
        checkOpen();
        parameters.requireAll();
        addBatch(new Batched.Bound(script, parameters.copy()));
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        for (Script.Step step : script.steps()) {
            if (step.givesResultSet()) {
                return new Header(parameters.describe(step).columns()).metaData(connection);
            }
        }
        return null;
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        List<SqlType> types = new ArrayList<>();
        for (Script.Step step : script.steps()) {
            types.addAll(parameters.describe(step).parameters());
        }
        return new JdbcParameterMetaData(types);
    }

    @Override
    boolean run(String sql, KeyRequest keys, Expected expected) throws SQLException {
        throw takesNoText();
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        throw takesNoText();
    }

    private static SQLException takesNoText() {
        return Errors.of(
                SqlState.WRONG_OBJECT_TYPE, "a PreparedStatement runs only the text that it was prepared with");
    }

    /** The text, which is what frameworks log. */
    @Override
    public String toString() {
        return script.steps().getFirst().text();
    }
}
