package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.TableElement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds indexes to a table, with or without a constraint. */
final class Indexes {
    static final int MAX_COLUMNS = 32;

    private final TableEdit edit;
    private final Names names;

    Indexes(TableEdit edit) {
        this.edit = edit;
        this.names = new Names(edit.context);
    }

    /** An index that the table does not have yet; null if one of its name may exist already, and does. */
    @Nullable
    IndexDef define(Ddl.CreateIndex create) {
        TableDef table = edit.table();
        List<IndexDef.Part> parts = partsOf(create, table);
        requireIndexable(table, parts);
        Name name = create.name();
        if (name != null && !names.claim(table.schemaId(), name, create.ifNotExists())) {
            return null;
        }
        IndexDef.Role role = create.unique() ? IndexDef.Role.UNIQUE_INDEX : IndexDef.Role.PLAIN;
        IndexDef index = define(name, role, parts, placement(role, parts, create.reach(), create.tablespace()), null);
        new Durability(edit.context).require(table, index);
        return index;
    }

    /** A unique key that lacks the partition key holds across partitions only in one tree. */
    IndexDef.Placement placement(
            IndexDef.Role role, List<IndexDef.Part> parts, Ddl.@Nullable Reach reach, @Nullable Name tablespace) {
        TableDef table = edit.table();
        Partitioning partitioning = table.layout().partitioning();
        boolean spans = partitioning != null
                && role != IndexDef.Role.PLAIN
                && !parts.stream().map(IndexDef.Part::column).toList().containsAll(partitioning.columns());
        if (spans && reach == Ddl.Reach.LOCAL) {
            throw new SqlException(
                            SqlState.INVALID_DEFINITION,
                            "a LOCAL unique index of table \"" + table.name() + "\" must include the partition key")
                    .withHint("Add the columns of the partition key, or make the index GLOBAL.");
        }
        boolean global = spans || (partitioning != null && reach == Ddl.Reach.GLOBAL);
        int space = Tablespaces.namedFor(table, edit.context, tablespace, IndexDef.Placement.WITH_DATA);
        return IndexDef.Placement.unbuilt(space, global);
    }

    void add(TableElement.Key key) {
        TableDef table = edit.table();
        List<IndexDef.Part> parts = new ArrayList<>();
        for (Name name : key.columns()) {
            IndexDef.Part part = new IndexDef.Part(table.column(name).number(), false, false);
            if (parts.contains(part)) {
                throw new SqlException(
                                SqlState.DUPLICATE_COLUMN,
                                "column \"" + name + "\" appears twice in " + (key.primary() ? "primary key" : "unique")
                                        + " constraint")
                        .at(name.position());
            }
            parts.add(part);
            requireIndexable(table, parts);
        }
        if (key.primary()) {
            requireNoPrimaryKey(key.position());
        }
        Name name = key.name();
        if (name != null) {
            names.claim(table.schemaId(), name);
            Names.newConstraint(table, name);
        }
        IndexDef.Role role = key.primary() ? IndexDef.Role.PRIMARY_KEY : IndexDef.Role.UNIQUE_CONSTRAINT;
        add(name, role, List.copyOf(parts), placement(role, parts, null, null), null);
    }

    void requireNoPrimaryKey(int position) {
        if (edit.table().primaryKey() != null) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION,
                            "multiple primary keys for table \"" + edit.table().name() + "\" are not allowed")
                    .at(position);
        }
    }

    /** The name has been claimed, or is null and will be made up. */
    void add(
            @Nullable Name name,
            IndexDef.Role role,
            List<IndexDef.Part> parts,
            IndexDef.Placement placement,
            @Nullable String comment) {
        TableDef table = edit.table();
        edit.put(table.withIndex(define(name, role, parts, placement, comment)));
        if (role == IndexDef.Role.PRIMARY_KEY) {
            parts.forEach(part -> edit.setNotNull(table.columns().get(part.column())));
        }
    }

    private IndexDef define(
            @Nullable Name name,
            IndexDef.Role role,
            List<IndexDef.Part> parts,
            IndexDef.Placement placement,
            @Nullable String comment) {
        TableDef table = edit.table();
        return new IndexDef(
                edit.context.schema().newId(),
                table.schemaId(),
                name != null ? name.text() : nameFor(table, role, parts),
                table.id(),
                role,
                parts,
                placement,
                comment);
    }

    private String nameFor(TableDef table, IndexDef.Role role, List<IndexDef.Part> parts) {
        List<String> columns = GeneratedName.numbered(parts.stream()
                .map(part -> table.columns().get(part.column()).name())
                .toList());
        return switch (role) {
            case PRIMARY_KEY -> names.forKey(table, List.of(), "pkey");
            case UNIQUE_CONSTRAINT -> names.forKey(table, columns, "key");
            case UNIQUE_INDEX, PLAIN -> names.forRelation(table, columns, "idx");
        };
    }

    static void requireIndexable(TableDef table, List<IndexDef.Part> parts) {
        if (parts.size() > MAX_COLUMNS) {
            throw new SqlException(
                    SqlState.TOO_MANY_COLUMNS, "cannot use more than " + MAX_COLUMNS + " columns in an index");
        }
        for (IndexDef.Part part : parts) {
            ColumnDef column = table.columns().get(part.column());
            if (!column.type().isComparable()) {
                throw new SqlException(
                                SqlState.UNDEFINED_OBJECT,
                                "column \"" + column.name() + "\" cannot be indexed: data type " + column.type()
                                        + " has no order")
                        .withHint("Use jsonb in place of json.");
            }
        }
    }

    static List<IndexDef.Part> partsOf(Ddl.CreateIndex create, TableDef table) {
        return create.columns().stream()
                .map(column -> new IndexDef.Part(
                        table.column(column.name()).number(), column.descending(), column.nullsFirst()))
                .toList();
    }
}
