package io.thermocline.sql.operator;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.function.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A scalar, {@code EXISTS} or {@code ARRAY} subquery. */
final class ValueSubquery implements SubqueryRunner {
    private final Execution execution;
    private final Subquery subquery;
    private final List<Slot> outputs;
    private final Operator source;
    private final Dependence dependence;
    private @Nullable Object result;

    ValueSubquery(Execution execution, Subquery subquery, Subplan subplan) {
        this.execution = execution;
        this.subquery = subquery;
        this.outputs = subplan.outputs();
        this.source = execution.start(subplan.plan());
        this.dependence = new Dependence(execution, subplan.plan(), subquery.outer());
        execution.atEndOfRun(() -> {
            source.close();
            dependence.forget();
            result = null;
        });
    }

    @Override
    public @Nullable Object evaluate(List<Expr> operands) {
        if (subquery.isVolatile() || dependence.changed()) {
            source.open();
            result = switch (subquery.kind()) {
                case SCALAR -> onlyValue();
                case EXISTS -> source.next();
                case ARRAY -> allValues();
                case ANY -> throw new IllegalStateException("ANY has a runner of its own");
            };
            source.close();
        }
        return result;
    }

    private @Nullable Object onlyValue() {
        if (!source.next()) {
            return null;
        }
        Object value = outputs.getFirst().eval(execution);
        if (source.next()) {
            throw new SqlException(
                    SqlState.CARDINALITY_VIOLATION, "more than one row returned by a subquery used as an expression");
        }
        return value;
    }

    private List<@Nullable Object> allValues() {
        List<@Nullable Object> values = new ArrayList<>();
        while (source.next()) {
            Limits.elements(values.size() + 1L);
            values.add(outputs.getFirst().eval(execution));
        }
        return Collections.unmodifiableList(values);
    }
}
