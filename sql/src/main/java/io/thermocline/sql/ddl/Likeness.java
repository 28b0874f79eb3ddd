package io.thermocline.sql.ddl;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.SequenceOption;
import io.thermocline.sql.syntax.TableElement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies the parts of another table or view that {@code LIKE} asks for. */
final class Likeness {
    private final TableEdit edit;
    private final Relation source;
    private final TableElement.Like like;

    Likeness(TableEdit edit, Relation source, TableElement.Like like) {
        this.edit = edit;
        this.source = edit.context.schema().dictionary().behind(source);
        this.like = like;
    }

    void copyColumns() {
        for (ColumnDef model : Columns.live(source)) {
            ColumnDef column = new ColumnAdder(edit)
                    .next(named(model.name()), model.type())
                    .withNotNull(model.notNull())
                    .withLabels(model.name(), comment(model.comment()));
            Formula value = model.defaultValue();
            boolean identity = model.identity() != ColumnDef.Identity.NONE;
            if (identity && includes(TableElement.Copied.IDENTITY)) {
                column = new Sequences(edit.context).attach(edit.table(), column, identityOf(model));
            } else if (!identity && value != null && includes(TableElement.Copied.DEFAULTS)) {
                column = column.withDefault(
                        new Formulas(edit.context, edit.table()).keep(value), ColumnDef.Identity.NONE);
            }
            edit.put(column);
        }
    }

    private TableElement.Identity identityOf(ColumnDef model) {
        SequenceDef sequence = new Sequences(edit.context).identityOf(Kinds.table(source), model);
        return new TableElement.Identity(
                model.identity() == ColumnDef.Identity.ALWAYS,
                List.of(
                        new SequenceOption.Start(sequence.start()),
                        new SequenceOption.Increment(sequence.increment()),
                        new SequenceOption.Minimum(sequence.minimum()),
                        new SequenceOption.Maximum(sequence.maximum()),
                        new SequenceOption.Cache(sequence.cache()),
                        new SequenceOption.Cycle(sequence.cycle())));
    }

    /** Checks keep their names, and indexes get new ones. Foreign keys are never copied. */
    void copyConstraints() {
        if (source instanceof TableDef model) {
            if (includes(TableElement.Copied.CONSTRAINTS)) {
                Formulas formulas = new Formulas(edit.context, edit.table());
                model.checks()
                        .forEach(check ->
                                new Constraints(edit).addCheck(named(check.name()), formulas.keep(check.condition())));
            }
            if (includes(TableElement.Copied.INDEXES)) {
                model.indexes().forEach(index -> copy(model, index));
            }
        }
    }

    private void copy(TableDef model, IndexDef index) {
        Indexes indexes = new Indexes(edit);
        if (index.role() == IndexDef.Role.PRIMARY_KEY) {
            indexes.requireNoPrimaryKey(like.table().position());
        }
        List<IndexDef.Part> parts = new ArrayList<>();
        for (IndexDef.Part part : index.parts()) {
            ColumnDef column =
                    edit.table().column(named(model.columns().get(part.column()).name()));
            parts.add(new IndexDef.Part(column.number(), part.descending(), part.nullsFirst()));
        }
        indexes.add(
                null,
                index.role(),
                List.copyOf(parts),
                indexes.placement(index.role(), parts, null, null),
                comment(index.comment()));
    }

    private @Nullable String comment(@Nullable String text) {
        return includes(TableElement.Copied.COMMENTS) ? text : null;
    }

    private boolean includes(TableElement.Copied what) {
        return like.including().contains(what);
    }

    private Name named(String text) {
        return new Name(text, like.table().position());
    }
}
