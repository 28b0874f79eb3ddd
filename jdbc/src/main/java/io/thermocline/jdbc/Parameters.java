package io.thermocline.jdbc;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The types and values of a script's parameters. */
final class Parameters {
    static final Parameters NONE = new Parameters(0);

    private static final Object UNSET = new Object();

    private final SqlType[] types;
    /** In SQL's forms, but for {@link Moment}s. */
    private final @Nullable Object[] values;

    Parameters(int count) {
        this(new SqlType[count], new Object[count]);
        clear();
    }

    private Parameters(SqlType[] types, @Nullable Object[] values) {
        this.types = types;
        this.values = values;
    }

    void set(int number, SqlType type, @Nullable Object value) throws SQLException {
        int index = Errors.index(number, types.length, "parameter");
        types[index] = type;
        values[index] = value;
    }

    void clear() {
        Arrays.fill(types, SqlType.UNKNOWN);
        Arrays.fill(values, UNSET);
    }

    Parameters copy() {
        return new Parameters(types.clone(), values.clone());
    }

    void requireAll() throws SQLException {
        for (int i = 0; i < values.length; i++) {
            if (UNSET.equals(values[i])) {
                throw Errors.invalid("parameter " + (i + 1) + " has no value");
            }
        }
    }

    /** Plans are kept by types, so a batch would otherwise be planned anew for each pattern of untyped nulls. */
    void typeNullsLike(Parameters accepted) {
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null && types[i].kind() == TypeKind.UNKNOWN) {
                types[i] = accepted.types[i];
            }
        }
    }

    Prepared.Description describe(Script.Step step) throws SQLException {
        try {
            return step.prepared().describe(of(step).types);
        } catch (SqlException e) {
            throw step.failure(e);
        }
    }

    Result execute(Script.Step step, Environment environment) {
        Parameters own = of(step).withoutMoments(step.prepared(), environment);
        return step.prepared().execute(own.types, own.values);
    }

    private Parameters of(Script.Step step) {
        int from = step.firstParameter();
        int to = from + step.prepared().parameterCount();
        return to - from == types.length
                ? this
                : new Parameters(Arrays.copyOfRange(types, from, to), Arrays.copyOfRange(values, from, to));
    }

    /** A moment goes as a timestamp, unless its place wants a time zone and the session's would give another instant. */
    private Parameters withoutMoments(Prepared prepared, Environment environment) {
        Parameters settled = this;
        List<SqlType> wanted = null;
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof Moment moment) {
                settled = settled.equals(this) ? copy() : settled;
                settled.values[i] = moment.local();
                if (!moment.holdsIn(environment.zone())) {
                    wanted = wanted != null ? wanted : placesOfMoments(prepared);
                    if (wanted.get(i).kind() == TypeKind.TIMESTAMPTZ) {
                        settled.types[i] = SqlType.TIMESTAMPTZ;
                        settled.values[i] = moment.instant();
                    }
                }
            }
        }
        return settled;
    }

    private List<SqlType> placesOfMoments(Prepared prepared) {
        SqlType[] open = types.clone();
        Arrays.setAll(open, i -> values[i] instanceof Moment ? SqlType.UNKNOWN : types[i]);
        try {
            return prepared.describe(open).parameters();
        } catch (SqlException e) {
            if (!e.state().code().startsWith("42")) {
                throw e;
            }
            // The statement leaves it open, as extract(year from ?) does.
            return Arrays.asList(types);
        }
    }
}
