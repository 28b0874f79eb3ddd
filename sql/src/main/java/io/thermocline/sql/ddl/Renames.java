package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.ColumnMentions;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Name;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.List;

/** Renames things, and moves them between schemas. What depends on them knows them by id or number, and stays. */
final class Renames {
    private final DdlContext context;
    private final SchemaSession session;
    private final Lookup lookup;
    private final Names names;

    Renames(DdlContext context) {
        this.context = context;
        this.session = context.schema();
        this.lookup = new Lookup(context);
        this.names = new Names(context);
    }

    void rename(Ddl.Rename rename) {
        Ddl.Target target = rename.target();
        // No statement names an index, so none need wait for one to be renamed.
        TableLock mode =
                target.kind() == Ddl.Kind.INDEX ? TableLock.SHARE_UPDATE_EXCLUSIVE : TableLock.ACCESS_EXCLUSIVE;
        Relation relation = lookup.target(target, mode);
        if (relation != null) {
            rename(lookup.steady(relation), rename.newName());
        }
    }

    private void rename(Relation relation, Name name) {
        if (!relation.isTemporary()) {
            context.authority().require(lookup.dictionary().schema(relation.schemaId()), Privilege.CREATE);
        }
        names.claim(relation.schemaId(), name);
        if (relation instanceof PartitionTable partition) {
            Partitions.requireFree(lookup.dictionary().table(partition.tableId()), name);
        }
        if (relation instanceof IndexDef index && index.isConstraint()) {
            Names.newConstraint(lookup.dictionary().table(index.tableId()), name);
        }
        session.put(relation.withLabels(relation.schemaId(), name.text(), relation.comment()));
    }

    void rename(TableDef table, PartitionDef partition, Name name) {
        Partitions.requireFree(table, name);
        PartitionTable relation = partition.relation();
        if (relation != null) {
            rename(relation, name);
        } else {
            session.put(table.withLayout(table.layout().withPartition(partition.withName(name.text()))));
        }
    }

    void rename(Ddl.RenameColumn rename) {
        Relation relation = lookup.target(rename.target(), TableLock.ACCESS_EXCLUSIVE);
        if (relation == null) {
            return;
        }
        ColumnDef column = Columns.require(relation, rename.column());
        String name = rename.newName().text();
        if (Columns.names(Columns.live(relation)).contains(name)) {
            throw Columns.taken(relation, rename.newName());
        }
        Relation renamed = Columns.replace(relation, column.withLabels(name, column.comment()));
        if (renamed instanceof TableDef table) {
            renamed = table.withChecks(table.checks().stream()
                    .map(check -> reworded(check, column.name(), name))
                    .toList());
        }
        session.put(renamed);
    }

    private static CheckDef reworded(CheckDef check, String oldName, String newName) {
        String text = new ColumnMentions(check.condition().text())
                .replace(mention -> mention.name().equals(oldName) ? Identifiers.quote(newName) : null);
        return new CheckDef(check.name(), new Formula(text, check.condition().references()));
    }

    void rename(Ddl.RenameConstraint rename) {
        Relation relation = lookup.target(rename.target(), TableLock.ACCESS_EXCLUSIVE);
        if (relation == null) {
            return;
        }
        TableDef table = Kinds.table(relation);
        Droppable constraint = Constraints.require(table, rename.constraint());
        if (constraint instanceof Droppable.Index(TableDef _, IndexDef index)) {
            rename(index, rename.newName());
            return;
        }
        String old = rename.constraint().text();
        String name = Names.newConstraint(table, rename.newName());
        List<CheckDef> checks = table.checks().stream()
                .map(check -> check.name().equals(old) ? new CheckDef(name, check.condition()) : check)
                .toList();
        List<ForeignKeyDef> keys = table.foreignKeys().stream()
                .map(key -> key.name().equals(old) ? key.withName(name) : key)
                .toList();
        session.put(table.withChecks(checks).withForeignKeys(keys));
    }

    /** A table takes its indexes and sequences along. */
    void move(Ddl.SetSchema move) {
        Relation relation = lookup.target(move.target(), TableLock.ACCESS_EXCLUSIVE);
        if (relation == null) {
            return;
        }
        requireMovable(relation, move.schema());
        SchemaDef schema = lookup.schema(move.schema(), TableLock.ACCESS_SHARE);
        Lookup.requireChangeable(schema);
        context.authority().require(schema, Privilege.CREATE);
        if (schema.id() == relation.schemaId()) {
            return;
        }
        List<Relation> moving = new ArrayList<>(List.of(relation));
        if (relation instanceof TableDef table) {
            moving.addAll(table.indexes());
            moving.addAll(new Sequences(context).lockOwnedBy(table));
        }
        for (Relation one : moving) {
            names.claim(schema.id(), new Name(one.name(), move.schema().position()));
        }
        moving.forEach(one -> session.put(one.withLabels(schema.id(), one.name(), one.comment())));
    }

    private static void requireMovable(Relation relation, Name schema) {
        if (relation instanceof IndexDef) {
            throw new SqlException(
                            SqlState.WRONG_OBJECT_TYPE, "cannot change schema of index \"" + relation.name() + "\"")
                    .withHint("Change the schema of the table instead.");
        }
        if (relation instanceof SequenceDef sequence && sequence.owner() != null) {
            throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, "cannot move an owned sequence into another schema")
                    .withHint("Change the schema of the table instead.");
        }
        if (relation.isTemporary() || schema.text().equals(Dictionary.TEMPORARY.name())) {
            throw new SqlException(
                    SqlState.FEATURE_NOT_SUPPORTED, "cannot move objects into or out of temporary schemas");
        }
    }
}
