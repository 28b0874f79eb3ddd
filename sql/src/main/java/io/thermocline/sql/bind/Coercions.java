package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Call;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Convert;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Parameter;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.sql.type.Types;
import io.thermocline.sql.type.Volatility;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Converts expressions to the types that their places call for, which gives literals and parameters theirs. */
final class Coercions {
    private final List<SqlType> parameters;
    private final Frame beforeRunning;

    /** Without a zone, what depends on it is left to the run. */
    Coercions(List<SqlType> parameters, @Nullable ZoneId zone) {
        this.parameters = new ArrayList<>(parameters);
        this.beforeRunning = Frame.plain(0, new EarlyEnvironment(zone));
    }

    Expr parameter(int index) {
        if (index >= parameters.size()) {
            throw new SqlException(SqlState.UNDEFINED_PARAMETER, "there is no parameter $" + (index + 1));
        }
        return new Parameter(index, parameters.get(index));
    }

    /** A parameter that nothing has given a type is text. */
    List<SqlType> parameterTypes() {
        return parameters.stream()
                .map(type -> type.kind() == TypeKind.UNKNOWN ? SqlType.TEXT : type)
                .toList();
    }

    static boolean isUntyped(Expr value) {
        return value.type().kind() == TypeKind.UNKNOWN;
    }

    /** The value itself, or as text if it has no type. */
    Expr settled(Expr value) {
        if (value instanceof Parameter parameter
                && parameters.get(parameter.index()).kind() != TypeKind.UNKNOWN) {
            return parameter(parameter.index());
        }
        return isUntyped(value) ? implicit(value, SqlType.TEXT) : value;
    }

    Expr implicit(Expr value, SqlType type) {
        boolean fits = type.equals(value.type().bare());
        return fits ? value : required(value, type, Coercion.IMPLICIT);
    }

    List<Expr> implicit(List<Expr> values, List<SqlType> types) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> implicit(values.get(i), types.get(i)))
                .toList();
    }

    /** Exactly this type, modifiers included. */
    Expr required(Expr value, SqlType type, Coercion coercion) {
        Expr converted = convert(value, type, coercion);
        if (converted == null) {
            throw new SqlException(
                    SqlState.CANNOT_CAST, "cannot cast type " + value.type().bare() + " to " + type.bare());
        }
        return converted;
    }

    /** The argument of a construct that takes one type, such as {@code WHERE} or {@code LIMIT}. */
    Expr argument(Expr value, SqlType type, String construct) {
        Expr converted = convert(value, type, Coercion.ASSIGNMENT);
        if (converted == null) {
            throw new SqlException(
                    SqlState.DATATYPE_MISMATCH,
                    "argument of " + construct + " must be type " + type + ", not type "
                            + value.type().bare());
        }
        return converted;
    }

    Expr assigned(Expr value, ColumnDef column) {
        Expr converted = convert(value, column.type(), Coercion.ASSIGNMENT);
        if (converted == null) {
            throw new SqlException(
                            SqlState.DATATYPE_MISMATCH,
                            "column \"" + column.name() + "\" is of type "
                                    + column.type().bare() + " but expression is of type "
                                    + value.type().bare())
                    .withHint("Rewrite the expression, or cast it.");
        }
        return converted;
    }

    /** The values in the one type that suits them all. */
    List<Expr> unified(List<Expr> values, String construct) {
        SqlType type = Types.common(typesOf(values), construct);
        return values.stream()
                .map(value -> required(value, type, Coercion.IMPLICIT))
                .toList();
    }

    static List<SqlType> typesOf(List<? extends Expr> values) {
        return values.stream().map(Expr::type).toList();
    }

    private @Nullable Expr convert(Expr value, SqlType type, Coercion coercion) {
        Expr typed = isUntyped(value) ? typed(value, type) : value;
        if (typed.type().equals(type)) {
            return typed;
        }
        Cast cast = Casts.find(typed.type(), type, coercion);
        return cast == null ? null : folded(new Convert(typed, type, cast));
    }

    private Expr typed(Expr value, SqlType wanted) {
        if (value instanceof Parameter(int index, SqlType _)) {
            if (parameters.get(index).kind() == TypeKind.UNKNOWN) {
                parameters.set(index, wanted.bare());
            }
            return parameter(index);
        }
        // The fields of an interval say how to read it. Other modifiers apply afterwards, as the cast's rules say.
        SqlType type = wanted.kind() == TypeKind.INTERVAL ? wanted : wanted.bare();
        if (!(((Constant) value).value() instanceof String text)) {
            return new Constant(null, wanted);
        }
        try {
            return new Constant(TextForm.parse(type, text, beforeRunning.environment), type);
        } catch (EarlyEnvironment.TooEarly e) {
            Cast reading = new Cast((_, environment) -> TextForm.parse(type, text, environment), Volatility.STABLE);
            return new Convert(new Constant(text, SqlType.TEXT), type, reading);
        }
    }

    /** The expression's value, if its operands are constants and it cannot change. */
    Expr folded(Expr value) {
        boolean changing = (value instanceof Call call && call.routine().volatility() != Volatility.IMMUTABLE)
                || (value instanceof Convert cast && cast.cast().volatility() == Volatility.VOLATILE);
        if (changing) {
            return value;
        }
        for (Expr operand : value.operands()) {
            if (!(operand instanceof Constant)) {
                return value;
            }
        }
        try {
            return new Constant(value.eval(beforeRunning), value.type());
        } catch (SqlException | EarlyEnvironment.TooEarly e) {
            // It may lie in a branch that no row takes. If one does, the run meets the error.
            return value;
        }
    }
}
