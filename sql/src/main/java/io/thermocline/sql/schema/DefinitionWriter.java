package io.thermocline.sql.schema;

import io.thermocline.sql.syntax.TableElement.Action;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.ValueCodec;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes a definition in the stored form that {@code docs/format-schema.md} lays out. */
final class DefinitionWriter {
    /** Raise it for any new field, and go on reading every earlier version. */
    static final int VERSION = 1;

    static final int SCHEMA = 1;
    static final int TABLE = 2;
    static final int VIEW = 3;
    static final int SEQUENCE = 4;
    static final int ROLE = 5;
    static final int GRANTS = 6;

    static final int DEFAULT_BOUNDS = 0;
    static final int RANGE_BOUNDS = 1;
    static final int LIST_BOUNDS = 2;
    static final int HASH_BOUNDS = 3;

    // A constant is stored as its place in one of these lists, which may only grow at their ends.
    static final List<ColumnDef.Identity> IDENTITIES =
            List.of(ColumnDef.Identity.NONE, ColumnDef.Identity.BY_DEFAULT, ColumnDef.Identity.ALWAYS);
    static final List<IndexDef.Role> ROLES = List.of(
            IndexDef.Role.PRIMARY_KEY,
            IndexDef.Role.UNIQUE_CONSTRAINT,
            IndexDef.Role.UNIQUE_INDEX,
            IndexDef.Role.PLAIN);
    static final List<Action> ACTIONS =
            List.of(Action.NO_ACTION, Action.RESTRICT, Action.CASCADE, Action.SET_NULL, Action.SET_DEFAULT);

    private final ByteWriter out = new ByteWriter();

    private DefinitionWriter() {}

    static byte[] write(Definition definition) {
        DefinitionWriter writer = new DefinitionWriter();
        writer.definition(definition);
        return writer.out.toArray();
    }

    private void definition(Definition definition) {
        number(VERSION);
        switch (definition) {
            case SchemaDef schema -> heading(SCHEMA, 0, schema.name(), schema.comment());
            case TableDef table -> table(table);
            case ViewDef view -> view(view);
            case SequenceDef sequence -> sequence(sequence);
            case RoleDef role -> role(role);
            case Grants grants -> grants(grants);
            case IndexDef _, PartitionTable _, VirtualTable _ ->
                throw new IllegalArgumentException(definition.name() + " has no row");
        }
    }

    private void heading(int kind, long schemaId, String name, @Nullable String comment) {
        number(kind);
        number(schemaId);
        out.writeString(name);
        optional(comment, out::writeString);
    }

    private void table(TableDef table) {
        heading(TABLE, table.schemaId(), table.name(), table.comment());
        list(table.columns(), this::column);
        list(table.indexes(), this::index);
        layout(table);
        list(table.checks(), check -> {
            out.writeString(check.name());
            formula(check.condition());
        });
        list(table.foreignKeys(), this::foreignKey);
    }

    private void view(ViewDef view) {
        heading(VIEW, view.schemaId(), view.name(), view.comment());
        list(view.columns(), this::column);
        formula(view.query());
    }

    private void sequence(SequenceDef sequence) {
        heading(SEQUENCE, sequence.schemaId(), sequence.name(), sequence.comment());
        ValueCodec.writeType(out, sequence.type());
        out.writeSignedVarint(sequence.start());
        out.writeSignedVarint(sequence.increment());
        out.writeSignedVarint(sequence.minimum());
        out.writeSignedVarint(sequence.maximum());
        number(sequence.cache());
        flag(sequence.cycle());
        optional(sequence.owner(), owner -> {
            number(owner.tableId());
            number(owner.column());
            flag(owner.identity());
        });
        number(sequence.counter().id);
        out.writeSignedVarint(sequence.counter().origin);
    }

    private void role(RoleDef role) {
        heading(ROLE, 0, role.name(), null);
        flag(role.superuser());
        flag(role.login());
        flag(role.inherit());
        out.writeSignedVarint(role.connectionLimit());
        optional(role.verifier(), out::writeString);
        optional(role.validUntil(), time -> ValueCodec.of(SqlType.TIMESTAMPTZ).write(out, time));
        list(role.memberOf().stream().sorted().toList(), id -> number(id));
    }

    private void grants(Grants grants) {
        heading(GRANTS, 0, "", null);
        number(grants.owner());
        list(grants.byRole().keySet().stream().sorted().toList(), role -> {
            number(role);
            list(grants.of(role).stream().sorted().toList(), privilege -> number(privilege.ordinal()));
        });
    }

    private void column(ColumnDef column) {
        number(column.number());
        out.writeString(column.name());
        ValueCodec.writeType(out, column.type());
        flag(column.notNull());
        optional(column.defaultValue(), this::formula);
        number(IDENTITIES.indexOf(column.identity()));
        optional(column.missing(), value -> ValueCodec.of(column.type()).write(out, value));
        flag(column.dropped());
        optional(column.comment(), out::writeString);
    }

    private void index(IndexDef index) {
        number(index.id());
        out.writeString(index.name());
        number(ROLES.indexOf(index.role()));
        list(index.parts(), part -> {
            number(part.column());
            flag(part.descending());
            flag(part.nullsFirst());
        });
        IndexDef.Placement placement = index.placement();
        number(placement.space());
        flag(placement.global());
        number(placement.store());
        flag(placement.ready());
        optional(index.comment(), out::writeString);
    }

    private void foreignKey(ForeignKeyDef key) {
        out.writeString(key.name());
        list(key.columns(), column -> number(column));
        number(key.parentId());
        list(key.parentColumns(), column -> number(column));
        number(key.parentIndexId());
        flag(key.matchFull());
        number(ACTIONS.indexOf(key.onDelete()));
        number(ACTIONS.indexOf(key.onUpdate()));
    }

    private void formula(Formula formula) {
        out.writeString(formula.text());
        list(formula.references(), reference -> {
            optional(reference.schema(), out::writeString);
            out.writeString(reference.name());
            out.writeSignedVarint(reference.relationId());
            list(reference.columnNames(), out::writeString);
            list(reference.columnsUsed().stream().sorted().toList(), column -> number(column));
        });
    }

    private void layout(TableDef table) {
        Layout layout = table.layout();
        number(layout.space());
        number(layout.access().ordinal());
        optional(layout.partitioning(), this::partitioning);
        list(layout.partitions(), partition -> partition(partition, table));
        optional(layout.reshaping(), reshaping -> {
            list(reshaping.sources().stream().sorted().toList(), id -> number(id));
            list(reshaping.targets(), target -> partition(target, table));
        });
    }

    private void partitioning(Partitioning partitioning) {
        number(partitioning.method().ordinal());
        list(partitioning.columns(), column -> number(column));
        flag(partitioning.contiguous());
        optional(partitioning.interval(), this::span);
        flag(partitioning.rowMovement());
        list(partitioning.lifecycle(), rule -> {
            ValueCodec.of(SqlType.INTERVAL).write(out, rule.age());
            number(rule.space());
        });
    }

    private void span(Object span) {
        flag(span instanceof Long);
        ValueCodec.of(span instanceof Long ? SqlType.BIGINT : SqlType.INTERVAL).write(out, span);
    }

    private void partition(PartitionDef partition, TableDef table) {
        number(partition.id());
        out.writeString(partition.name());
        bounds(partition.bounds(), keyCodecs(table.columns(), table.layout().partitioning()));
        number(partition.space());
        number(partition.access().ordinal());
        table.storesOf(partition).forEach(store -> number(store));
        optional(partition.relation(), relation -> {
            number(relation.id());
            number(relation.schemaId());
            optional(relation.comment(), out::writeString);
        });
    }

    static List<ValueCodec> keyCodecs(List<ColumnDef> columns, @Nullable Partitioning partitioning) {
        return partitioning == null
                ? List.of()
                : partitioning.columns().stream()
                        .map(column -> ValueCodec.of(columns.get(column).type()))
                        .toList();
    }

    private void bounds(Bounds bounds, List<ValueCodec> key) {
        switch (bounds) {
            case Bounds.Default _ -> number(DEFAULT_BOUNDS);
            case Bounds.Range range -> {
                number(RANGE_BOUNDS);
                edge(range.from(), key);
                edge(range.to(), key);
            }
            case Bounds.Values list -> {
                number(LIST_BOUNDS);
                number(list.values().size());
                list.values()
                        .forEach(value ->
                                optional(value, present -> key.getFirst().write(out, present)));
            }
            case Bounds.Share share -> {
                number(HASH_BOUNDS);
                number(share.modulus());
                number(share.remainder());
            }
        }
    }

    private void edge(Bounds.Edge edge, List<ValueCodec> key) {
        number(edge.values().size());
        for (int i = 0; i < edge.values().size(); i++) {
            key.get(i).write(out, edge.values().get(i));
        }
        flag(edge.max());
    }

    private void number(long value) {
        out.writeVarint(value);
    }

    private void flag(boolean value) {
        out.writeByte(value ? 1 : 0);
    }

    private <T> void optional(@Nullable T value, Consumer<T> writer) {
        flag(value != null);
        if (value != null) {
            writer.accept(value);
        }
    }

    private <T> void list(List<T> values, Consumer<T> writer) {
        number(values.size());
        values.forEach(writer);
    }
}
