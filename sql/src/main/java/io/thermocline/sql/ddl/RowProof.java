package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.RowBinder;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.TableDef;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tests a table's existing rows against the {@code NOT NULL}s and checks that they have yet to pass. */
final class RowProof {
    private record Condition(String name, Function<@Nullable Object[], @Nullable Object> evaluator) {}

    private final TableDef table;
    private final Set<Integer> notNull;
    private final List<Condition> checks = new ArrayList<>();

    RowProof(DdlContext context, TableDef table, Set<Integer> notNull, Set<String> checkNames) {
        this.table = table;
        this.notNull = notNull;
        for (CheckDef check : table.checks()) {
            if (checkNames.contains(check.name())) {
                RowBinder binder = new Formulas(context, table).binder();
                checks.add(new Condition(
                        check.name(), binder.evaluator(binder.check(check).condition(), context)));
            }
        }
    }

    boolean isEmpty() {
        return notNull.isEmpty() && checks.isEmpty();
    }

    void require(@Nullable Object[] row) {
        for (int number : notNull) {
            if (row[number] == null) {
                String column = table.columns().get(number).name();
                throw new SqlException(
                                SqlState.NOT_NULL_VIOLATION, Columns.describe(table, column) + " contains null values")
                        .about(table, column, null);
            }
        }
        for (Condition check : checks) {
            if (check.evaluator().apply(row) instanceof Boolean holds && !holds) {
                throw new SqlException(
                                SqlState.CHECK_VIOLATION,
                                "check constraint \"" + check.name() + "\" of relation \"" + table.name()
                                        + "\" is violated by some row")
                        .about(table, null, check.name());
            }
        }
    }
}
