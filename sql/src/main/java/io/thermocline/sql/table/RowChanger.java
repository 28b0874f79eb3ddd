package io.thermocline.sql.table;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.View;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Inserts, updates and deletes the rows of one table, under its {@link Rules}. */
final class RowChanger {
    /** A check, with the columns that it reads and a frame to put them in. */
    private record Check(Rules.Check rule, int[] columns, Frame frame) {}

    private final TableDef table;
    private final Context context;
    private final TableWriter writer;
    private final int[] required;
    private final Check[] checks;
    private final ForeignKeyWork[] outgoing;
    private final ForeignKeyWork[] incoming;

    RowChanger(Rules rules, Function<ForeignKey, ForeignKeyWork> work, Writes.Owner context) {
        this.table = rules.table().definition();
        this.context = context;
        this.writer = new TableWriter(rules.table(), context, context.schema());
        this.required = table.liveColumns().stream()
                .filter(ColumnDef::notNull)
                .mapToInt(ColumnDef::number)
                .toArray();
        this.checks = rules.checks().stream()
                .map(rule -> new Check(
                        rule, Exprs.slots(rule.condition()).stream().toArray(), Frame.plain(rule.slotCount(), context)))
                .toArray(Check[]::new);
        this.outgoing = rules.outgoing().stream().map(work).toArray(ForeignKeyWork[]::new);
        this.incoming = rules.incoming().stream().map(work).toArray(ForeignKeyWork[]::new);
    }

    Router router() {
        return writer.router;
    }

    /** As {@link TableWriter#insert}. */
    TableWriter.@Nullable Conflict insert(Row row, List<StoredIndex> arbiters) {
        check(row, true);
        TableWriter.Conflict conflict = writer.insert(row, arbiters);
        if (conflict == null) {
            for (ForeignKeyWork key : outgoing) {
                key.childWritten(null, row);
            }
        }
        return conflict;
    }

    Outcome update(View view, byte[] key, Row old, Row updated, ValueBuffer newest) {
        check(updated, false);
        Outcome outcome = writer.update(view, key, old, updated, newest);
        if (outcome == Outcome.DONE) {
            for (ForeignKeyWork foreignKey : outgoing) {
                foreignKey.childWritten(old, updated);
            }
            for (ForeignKeyWork foreignKey : incoming) {
                foreignKey.parentChanged(old, updated);
            }
        }
        return outcome;
    }

    Outcome delete(View view, byte[] key, Row old, ValueBuffer newest) {
        Outcome outcome = writer.delete(view, key, old, newest);
        if (outcome == Outcome.DONE) {
            for (ForeignKeyWork foreignKey : incoming) {
                foreignKey.parentChanged(old, null);
            }
        }
        return outcome;
    }

    private void check(Row row, boolean isNew) {
        for (int column : required) {
            if ((isNew || row.isAssigned(column)) && row.isNull(column)) {
                throw Violations.nullIn(table, table.columns().get(column), row, context.zone());
            }
        }
        for (Check check : checks) {
            for (int column : check.columns) {
                check.frame.slots[column] = row.get(column);
            }
            if (Boolean.FALSE.equals(check.rule.condition().eval(check.frame))) {
                throw Violations.check(table, check.rule.name(), row, context.zone());
            }
        }
    }
}
