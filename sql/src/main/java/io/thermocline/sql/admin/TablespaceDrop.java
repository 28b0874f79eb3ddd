package io.thermocline.sql.admin;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceAdmin;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.ddl.DdlRunner;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * {@code DROP TABLESPACE}. Its contents are the tables whose rows are all in it; they go with their indexes, wherever
 * those are. Any other table that needs it is in the way.
 */
final class TablespaceDrop {
    private static final int MAX_NAMED = 20;

    private final DdlContext context;
    private final OpenTablespace tablespace;
    private final int space;
    private final boolean includingContents;

    TablespaceDrop(DdlContext context, OpenTablespace tablespace, boolean includingContents) {
        this.context = context;
        this.tablespace = tablespace;
        this.space = tablespace.space();
        this.includingContents = includingContents;
    }

    void run() {
        if (space == TablespaceDefinition.MAIN.space()) {
            throw new SqlException(
                    SqlState.INSUFFICIENT_PRIVILEGE, "tablespace \"main\" is built in, and cannot be dropped");
        }
        TablespaceAdmin admin = context.engine().catalog().admin();
        // Tables first, as their users lock them; and again, for those that came while this waited.
        lockContents();
        admin.lockToDrop(context.transaction(), tablespace);
        dropTables(lockContents());
        admin.drop(context.transaction(), tablespace, includingContents);
    }

    private List<TableDef> lockContents() {
        Set<Long> locked = new HashSet<>();
        while (true) {
            List<TableDef> tables = contents();
            if (tables.stream().allMatch(table -> locked.contains(table.id()))) {
                return tables;
            }
            for (TableDef table : tables) {
                context.checkCancelled();
                context.transaction().lockTable(table.id(), TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT);
                locked.add(table.id());
            }
        }
    }

    /** The tables to drop, unless there is a reason to refuse. */
    private List<TableDef> contents() {
        Dictionary dictionary = context.schema().dictionary();
        List<TableDef> tables = dictionary.schemas().stream()
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .flatMap(relation -> relation instanceof TableDef table ? Stream.of(table) : Stream.empty())
                .toList();
        List<String> needs = tables.stream()
                .filter(table -> !isInside(table))
                .flatMap(this::needsOf)
                .toList();
        if (!needs.isEmpty()) {
            throw refusal("a table that also lives elsewhere needs it", needs)
                    .withHint("Move or drop those partitions and indexes, and change those defaults and lifecycles.");
        }
        List<TableDef> inside = tables.stream().filter(this::isInside).toList();
        if (!inside.isEmpty() && !includingContents) {
            throw refusal(
                            "it is not empty",
                            inside.stream()
                                    .map(table -> "it holds table " + nameOf(table))
                                    .toList())
                    .withHint("Move its tables with ALTER TABLE, or drop them with DROP TABLESPACE ... INCLUDING"
                            + " CONTENTS.");
        }
        return inside;
    }

    private boolean isInside(TableDef table) {
        Layout layout = table.layout();
        return layout.partitions().isEmpty()
                ? layout.space() == space
                : layout.withTargets().allMatch(partition -> partition.space() == space);
    }

    private Stream<String> needsOf(TableDef table) {
        Layout layout = table.layout();
        Partitioning partitioning = layout.partitioning();
        List<String> needs = new ArrayList<>();
        layout.withTargets()
                .filter(partition -> partition.space() == space)
                .forEach(partition -> needs.add(
                        partitioning == null
                                ? "it holds rows of"
                                : "it holds partition " + Identifiers.quote(partition.name()) + " of"));
        table.indexes().stream()
                .filter(this::isHere)
                .forEach(index -> needs.add("it holds index " + Identifiers.quote(index.name()) + " of"));
        if (partitioning != null && layout.space() == space) {
            needs.add("it is the default for new partitions of");
        }
        if (partitioning != null && partitioning.lifecycle().stream().anyMatch(rule -> rule.space() == space)) {
            needs.add("it is named in the lifecycle of");
        }
        return needs.stream().map(need -> need + " table " + nameOf(table));
    }

    private boolean isHere(IndexDef index) {
        IndexDef.Placement placement = index.placement();
        Store global = placement.global()
                ? context.engine().storage().transactions().stores().find(placement.store())
                : null;
        return placement.space() == space || (global != null && global.space() == space);
    }

    private void dropTables(List<TableDef> tables) {
        List<QualifiedName> names = tables.stream()
                .map(table -> new QualifiedName(schemaOf(table), table.name(), SqlException.NO_POSITION))
                .toList();
        try {
            DdlRunner.run(new Ddl.Drop(Ddl.Kind.TABLE, names, false, false), context);
        } catch (SqlException e) {
            if (e.state() != SqlState.DEPENDENT_OBJECTS_EXIST) {
                throw e;
            }
            throw refusal(
                            "other objects depend on its tables",
                            requireNonNullElse(e.detail(), "").lines().toList())
                    .withHint("Drop those first, or the tables with DROP TABLE ... CASCADE.");
        }
    }

    private SqlException refusal(String cause, List<String> lines) {
        String more = lines.size() > MAX_NAMED ? "\nand " + (lines.size() - MAX_NAMED) + " more" : "";
        return new SqlException(
                        SqlState.DEPENDENT_OBJECTS_EXIST,
                        "cannot drop tablespace \"" + tablespace.name() + "\" because " + cause)
                .withDetail(lines.stream().limit(MAX_NAMED).collect(joining("\n")) + more);
    }

    private String nameOf(TableDef table) {
        return context.schema().dictionary().qualifiedName(table);
    }

    private String schemaOf(TableDef table) {
        return context.schema().dictionary().schema(table.schemaId()).name();
    }
}
