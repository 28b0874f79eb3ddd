package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.TableAction;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.List;

/** Runs the actions of {@code ALTER TABLE}. As in PostgreSQL, they go by their kind first and their place second. */
final class TableAlterer {
    private enum Pass {
        DROP,
        RETYPE,
        ADD_COLUMN,
        SET_NOT_NULL,
        ADD_KEY,
        ADD_OTHER,
        ALTER_IDENTITY
    }

    private final TableEdit edit;
    private final Lookup lookup;
    private final List<TableAction> actions;
    private final List<Retyping> retypings = new ArrayList<>();

    private TableAlterer(TableEdit edit, List<TableAction> actions) {
        this.edit = edit;
        this.lookup = new Lookup(edit.context);
        this.actions = new ArrayList<>(actions);
    }

    static void run(Ddl.AlterTable alter, DdlContext context) {
        boolean readersMayGoOn = alter.actions().stream()
                .allMatch(action -> action instanceof TableAction.AddConstraint(TableElement.ForeignKey _));
        Relation relation = new Lookup(context)
                .target(alter.target(), readersMayGoOn ? TableLock.SHARE_ROW_EXCLUSIVE : TableLock.ACCESS_EXCLUSIVE);
        if (relation instanceof ViewDef
                && alter.actions().stream().allMatch(TableAction.SetDefault.class::isInstance)) {
            throw SqlException.unsupported("a default for a column of a view");
        }
        if (relation instanceof PartitionTable partition) {
            TableDef table = context.schema().dictionary().table(partition.tableId());
            if (alter.actions().stream().allMatch(action -> Echoes.repeats(action, table))) {
                Echoes.note(context, partition);
                return;
            }
            throw Kinds.ofPartition(
                    relation,
                    switch (alter.actions().getFirst()) {
                        case TableAction.AddColumn _ -> SqlState.WRONG_OBJECT_TYPE;
                        case TableAction.DropColumn _, TableAction.SetType _ -> SqlState.INVALID_TABLE_DEFINITION;
                        default -> SqlState.FEATURE_NOT_SUPPORTED;
                    });
        }
        if (relation != null) {
            new TableAlterer(new TableEdit(context, Kinds.table(relation)), alter.actions()).run();
        }
    }

    private void run() {
        for (Pass pass : Pass.values()) {
            // A new column appends its constraints, for later passes.
            for (TableAction action : List.copyOf(actions)) {
                if (passOf(action) == pass) {
                    apply(action);
                }
            }
        }
        retypings.forEach(Retyping::checkForeignKeys);
        edit.finish();
    }

    private static Pass passOf(TableAction action) {
        return switch (action) {
            case TableAction.DropColumn _, TableAction.DropConstraint _, TableAction.DropIdentity _ -> Pass.DROP;
            case TableAction.SetType _ -> Pass.RETYPE;
            case TableAction.AddColumn _ -> Pass.ADD_COLUMN;
            case TableAction.SetNotNull set -> set.notNull() ? Pass.SET_NOT_NULL : Pass.DROP;
            case TableAction.SetDefault set -> set.value() != null ? Pass.ADD_OTHER : Pass.DROP;
            case TableAction.AddConstraint add ->
                add.constraint() instanceof TableElement.Key ? Pass.ADD_KEY : Pass.ADD_OTHER;
            case TableAction.AddIdentity _ -> Pass.ADD_OTHER;
            case TableAction.AlterIdentity _ -> Pass.ALTER_IDENTITY;
        };
    }

    private void apply(TableAction action) {
        edit.context.checkCancelled();
        switch (action) {
            case TableAction.AddColumn add -> addColumn(add);
            case TableAction.DropColumn drop -> dropColumn(drop);
            case TableAction.AddConstraint add -> new Constraints(edit).add(add.constraint());
            case TableAction.DropConstraint drop -> dropConstraint(drop);
            case TableAction.SetType set -> {
                retypings.add(new Retyping(edit, set));
                retypings.getLast().run();
            }
            case TableAction.SetDefault set -> new ColumnAlterer(edit, set.column()).setDefault(set.value());
            case TableAction.SetNotNull set -> new ColumnAlterer(edit, set.column()).setNotNull(set.notNull());
            case TableAction.AddIdentity add -> new ColumnAlterer(edit, add.column()).addIdentity(add.identity());
            case TableAction.AlterIdentity alter ->
                new ColumnAlterer(edit, alter.column()).alterIdentity(alter.always(), alter.options());
            case TableAction.DropIdentity drop -> new ColumnAlterer(edit, drop.column()).dropIdentity(drop.ifExists());
        }
    }

    private void addColumn(TableAction.AddColumn add) {
        Name name = add.column().name();
        if (add.ifNotExists() && edit.table().findColumn(name.text()) != null) {
            lookup.skip(Columns.taken(edit.table(), name).getMessage());
            return;
        }
        new ColumnAdder(edit).add(add.column());
        Constraints.inOrder(add.column().constraints())
                .forEach(constraint -> actions.add(new TableAction.AddConstraint(constraint)));
    }

    private void dropColumn(TableAction.DropColumn drop) {
        TableDef table = edit.table();
        if (drop.ifExists() && table.findColumn(drop.column().text()) == null) {
            lookup.skip(Columns.describe(table, drop.column().text()) + " does not exist");
        } else {
            PartitionKey.requireOutside(table, drop.column(), "drop");
            Partitions.requireWritable(table);
            new Drops(edit.context)
                    .remove(List.of(new Droppable.Column(table, table.column(drop.column()))), drop.cascade());
        }
    }

    private void dropConstraint(TableAction.DropConstraint drop) {
        TableDef table = edit.table();
        if (drop.ifExists()
                && !table.constraintNames().contains(drop.constraint().text())) {
            lookup.skip(Constraints.missing(table, drop.constraint()));
        } else {
            new Drops(edit.context).remove(List.of(Constraints.require(table, drop.constraint())), drop.cascade());
        }
    }
}
