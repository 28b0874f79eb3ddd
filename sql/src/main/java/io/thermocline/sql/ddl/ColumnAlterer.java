package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.SequenceOption;
import io.thermocline.sql.syntax.Source;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.syntax.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sets and drops a column's default, {@code NOT NULL} and identity. */
final class ColumnAlterer {
    private final TableEdit edit;
    private final TableDef table;
    private final ColumnDef column;
    private final int position;
    private final Sequences sequences;

    ColumnAlterer(TableEdit edit, Name name) {
        this.edit = edit;
        this.table = edit.table();
        this.column = table.column(name);
        this.position = name.position();
        this.sequences = new Sequences(edit.context);
    }

    void setDefault(@Nullable Source<Term> value) {
        requireNoIdentity();
        Formula formula = value == null ? null : new Formulas(edit.context, table).defaultValue(value, column);
        edit.put(column.withDefault(formula, ColumnDef.Identity.NONE));
    }

    void setNotNull(boolean notNull) {
        if (notNull) {
            edit.setNotNull(column);
            return;
        }
        requireNoIdentity();
        IndexDef key = table.primaryKey();
        if (key != null && key.columns().contains(column.number())) {
            throw refusal(SqlState.INVALID_TABLE_DEFINITION, "is in a primary key");
        }
        edit.put(column.withNotNull(false));
    }

    void addIdentity(TableElement.Identity identity) {
        Sequences.requireCountable(column.type());
        if (!column.notNull()) {
            throw refusal(SqlState.NOT_IN_PREREQUISITE_STATE, "must be declared NOT NULL before identity can be added");
        }
        if (column.defaultValue() != null) {
            throw refusal(
                    SqlState.NOT_IN_PREREQUISITE_STATE,
                    isIdentity() ? "is already an identity column" : "already has a default value");
        }
        edit.put(sequences.attach(table, column, identity));
    }

    void alterIdentity(@Nullable Boolean always, List<SequenceOption> options) {
        if (!isIdentity()) {
            throw noIdentity();
        }
        sequences.change(
                sequences.lockIdentity(table, column),
                options.stream().map(Sequences::forIdentity).toList());
        if (always != null) {
            edit.put(column.withDefault(column.defaultValue(), Sequences.generated(always)));
        }
    }

    void dropIdentity(boolean ifExists) {
        if (isIdentity()) {
            SequenceDef sequence = sequences.lockIdentity(table, column);
            edit.put(column.withDefault(null, ColumnDef.Identity.NONE));
            new Drops(edit.context).remove(List.of(new Droppable.Whole(sequence)), false);
        } else if (ifExists) {
            new Lookup(edit.context).skip(noIdentity().getMessage());
        } else {
            throw noIdentity();
        }
    }

    private boolean isIdentity() {
        return column.identity() != ColumnDef.Identity.NONE;
    }

    private void requireNoIdentity() {
        if (isIdentity()) {
            throw refusal(SqlState.SYNTAX_ERROR, "is an identity column")
                    .withHint("Use ALTER TABLE ... ALTER COLUMN ... DROP IDENTITY first.");
        }
    }

    private SqlException noIdentity() {
        return refusal(SqlState.NOT_IN_PREREQUISITE_STATE, "is not an identity column");
    }

    private SqlException refusal(SqlState state, String reason) {
        return new SqlException(state, Columns.describe(table, column.name()) + " " + reason).at(position);
    }
}
