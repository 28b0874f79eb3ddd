package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Creates and replaces views. */
final class Views {
    private final DdlContext context;
    private final Lookup lookup;
    private final Names names;

    Views(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
        this.names = new Names(context);
    }

    void create(Ddl.CreateView create) {
        DdlContext.Described described = context.describe(create.query().tree());
        lookup.keep(described.references());
        List<ColumnDef> columns = Columns.ofQuery(described.columns(), create.columns());
        Formula query = new Formula(create.query().text(), List.copyOf(described.references()));
        QualifiedName name = create.view().name();
        SchemaDef schema = names.home(name, create.view().temporary() || mustBeTemporary(name, query));
        if (!create.orReplace()) {
            names.claim(schema, create.view());
        }
        while (create.orReplace() && !names.tryClaim(schema.id(), name.name(), WhenLocked.WAIT)) {
            Relation old = lookup.find(
                    new QualifiedName(schema.name(), name.name(), name.position()), TableLock.ACCESS_EXCLUSIVE);
            if (old != null) {
                Kinds.require(old, Ddl.Kind.VIEW);
                replace((ViewDef) old, columns, query);
                return;
            }
        }
        context.schema().put(new ViewDef(context.schema().newId(), schema.id(), name.name(), columns, query, null));
    }

    private boolean mustBeTemporary(QualifiedName name, Formula query) {
        boolean temporary = query.references().stream()
                .anyMatch(reference -> requireNonNull(lookup.dictionary().find(reference.relationId()))
                        .isTemporary());
        if (temporary) {
            context.notice("view \"" + name.name() + "\" will be a temporary view");
        }
        return temporary;
    }

    /** Other views may rest on its columns, so it can only gain some. */
    private void replace(ViewDef old, List<ColumnDef> columns, Formula query) {
        if (columns.size() < old.columns().size()) {
            throw new SqlException(SqlState.INVALID_TABLE_DEFINITION, "cannot drop columns from view");
        }
        ViewDef view = new ViewDef(old.id(), old.schemaId(), old.name(), columns, query, old.comment());
        for (ColumnDef kept : old.columns()) {
            requireSame(kept, columns.get(kept.number()));
            view = view.withColumn(kept);
        }
        requireNoCycle(view);
        context.schema().put(view);
    }

    private static void requireSame(ColumnDef old, ColumnDef column) {
        if (!old.name().equals(column.name())) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION,
                            "cannot change name of view column \"" + old.name() + "\" to \"" + column.name() + "\"")
                    .withHint("Use ALTER VIEW ... RENAME COLUMN ... to change name of view column instead.");
        }
        if (!old.type().equals(column.type())) {
            throw new SqlException(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "cannot change data type of view column \"" + old.name() + "\" from " + old.type() + " to "
                            + column.type());
        }
    }

    private void requireNoCycle(ViewDef view) {
        Set<Long> reached = new HashSet<>(view.needs());
        Deque<Long> unvisited = new ArrayDeque<>(reached);
        while (!unvisited.isEmpty()) {
            if (lookup.dictionary().find(unvisited.pop()) instanceof ViewDef other) {
                other.needs().stream().filter(reached::add).forEach(unvisited::push);
            }
        }
        if (reached.contains(view.id())) {
            throw new SqlException(SqlState.INVALID_DEFINITION, "view \"" + view.name() + "\" would depend on itself")
                    .withHint("Use WITH RECURSIVE inside the view.");
        }
    }
}
