package io.thermocline.sql.bind;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.operator.Program;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.table.Rules;
import io.thermocline.sql.table.Statistics;
import io.thermocline.sql.table.StoredTable;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.TableLock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement that is ready to run. Immutable, and shared by all sessions that have the same dictionary.
 *
 * @param values one for each of {@code columns}, to be evaluated for each row of the program
 * @param rules one for each table that it may change
 * @param change the first command in it that changes or locks rows of a table that is not temporary
 * @param hasEffects it must run to its end, whether or not its rows are read
 * @param indexFillers the transactions that built indexes of its tables from older rows
 */
public record Compiled(
        Program program,
        List<Column> columns,
        List<Expr> values,
        List<SqlType> parameters,
        List<Lock> locks,
        List<Rules> rules,
        @Nullable String change,
        boolean hasEffects,
        List<Long> indexFillers,
        List<Sample> samples) {

    /** A lock to hold before running. */
    public record Lock(long relationId, TableLock mode) {}

    /** The statistics by which the plan was chosen. */
    public record Sample(StoredTable table, Statistics statistics) {}

    /** Whether its tables are still about as they were. To be asked under its locks. */
    public boolean isWellChosen() {
        for (int i = 0; i < samples.size(); i++) {
            if (!samples.get(i).statistics.isCurrentFor(samples.get(i).table)) {
                return false;
            }
        }
        return true;
    }
}
