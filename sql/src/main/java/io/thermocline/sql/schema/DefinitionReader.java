package io.thermocline.sql.schema;

import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.ValueCodec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what {@link DefinitionWriter} wrote. It relies on Java's evaluating arguments from left to right. */
final class DefinitionReader {
    private final long id;
    private final ByteReader in;
    private final Map<Long, Counter.Position> positions;

    private DefinitionReader(long id, ByteReader in, Map<Long, Counter.Position> positions) {
        this.id = id;
        this.in = in;
        this.positions = positions;
    }

    /** A sequence finds the position of its counter, if there is one, in {@code positions}. */
    static Definition read(long id, ByteReader in, Map<Long, Counter.Position> positions) {
        DefinitionReader reader = new DefinitionReader(id, in, positions);
        Definition definition;
        try {
            definition = reader.definition();
        } catch (NoSuchElementException | IndexOutOfBoundsException | IllegalArgumentException _) {
            throw reader.damaged("its parts do not fit together");
        }
        if (in.hasMore()) {
            throw reader.damaged("bytes follow its end");
        }
        return definition;
    }

    private Definition definition() {
        long version = in.readVarint();
        if (version > DefinitionWriter.VERSION) {
            throw new RefusedException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "the database has a definition of version " + version + ", and this release reads up to version "
                            + DefinitionWriter.VERSION + "; open it with a later release");
        }
        int kind = number();
        long schemaId = in.readVarint();
        String name = in.readString();
        String comment = optionalText();
        return switch (kind) {
            case DefinitionWriter.SCHEMA -> new SchemaDef(id, name, comment);
            case DefinitionWriter.TABLE -> table(schemaId, name, comment);
            case DefinitionWriter.VIEW -> new ViewDef(id, schemaId, name, list(this::column), formula(), comment);
            case DefinitionWriter.SEQUENCE -> sequence(schemaId, name, comment);
            case DefinitionWriter.ROLE -> role(name);
            case DefinitionWriter.GRANTS -> grants();
            default -> throw damaged("it is of no known kind");
        };
    }

    private TableDef table(long schemaId, String name, @Nullable String comment) {
        List<ColumnDef> columns = list(this::column);
        List<IndexDef> indexes = list(() -> index(schemaId));
        return new TableDef(
                id,
                schemaId,
                name,
                columns,
                layout(columns, indexes),
                indexes,
                list(() -> new CheckDef(in.readString(), formula())),
                list(this::foreignKey),
                null,
                comment);
    }

    private SequenceDef sequence(long schemaId, String name, @Nullable String comment) {
        return new SequenceDef(
                id,
                schemaId,
                name,
                ValueCodec.readType(in),
                in.readSignedVarint(),
                in.readSignedVarint(),
                in.readSignedVarint(),
                in.readSignedVarint(),
                in.readVarint(),
                flag(),
                flag() ? new SequenceDef.Owner(in.readVarint(), number(), flag()) : null,
                counter(),
                comment);
    }

    private RoleDef role(String name) {
        return new RoleDef(
                id,
                name,
                flag(),
                flag(),
                flag(),
                (int) in.readSignedVarint(),
                optionalText(),
                flag() ? (Instant) ValueCodec.of(SqlType.TIMESTAMPTZ).read(in) : null,
                Set.copyOf(list(in::readVarint)));
    }

    private Grants grants() {
        Grants grants = new Grants(id, in.readVarint(), Map.of());
        for (int left = in.readCount(); left > 0; left--) {
            grants = grants.with(in.readVarint(), Set.copyOf(list(() -> oneOf(List.of(Privilege.values())))));
        }
        return grants;
    }

    private Counter counter() {
        long counterId = in.readVarint();
        return new Counter(counterId, in.readSignedVarint(), positions.get(counterId));
    }

    private ColumnDef column() {
        int number = number();
        String name = in.readString();
        SqlType type = ValueCodec.readType(in);
        return new ColumnDef(
                number,
                name,
                type,
                flag(),
                flag() ? formula() : null,
                oneOf(DefinitionWriter.IDENTITIES),
                flag() ? ValueCodec.of(type).read(in) : null,
                flag(),
                optionalText());
    }

    private IndexDef index(long schemaId) {
        return new IndexDef(
                in.readVarint(),
                schemaId,
                in.readString(),
                id,
                oneOf(DefinitionWriter.ROLES),
                list(() -> new IndexDef.Part(number(), flag(), flag())),
                new IndexDef.Placement(number(), flag(), number(), 0, flag()),
                optionalText());
    }

    private ForeignKeyDef foreignKey() {
        return new ForeignKeyDef(
                in.readString(),
                id,
                list(this::number),
                in.readVarint(),
                list(this::number),
                in.readVarint(),
                flag(),
                oneOf(DefinitionWriter.ACTIONS),
                oneOf(DefinitionWriter.ACTIONS));
    }

    private Formula formula() {
        return new Formula(in.readString(), list(this::reference));
    }

    private Formula.Reference reference() {
        return new Formula.Reference(
                optionalText(),
                in.readString(),
                in.readSignedVarint(),
                list(in::readString),
                Set.copyOf(list(this::number)));
    }

    private Layout layout(List<ColumnDef> columns, List<IndexDef> indexes) {
        int space = number();
        Access access = oneOf(List.of(Access.values()));
        Partitioning partitioning = flag() ? partitioning() : null;
        List<ValueCodec> key = DefinitionWriter.keyCodecs(columns, partitioning);
        List<IndexDef> local = indexes.stream().filter(IndexDef::hasLocalTrees).toList();
        List<PartitionDef> partitions = list(() -> partition(key, local));
        Layout.Reshaping reshaping = flag()
                ? new Layout.Reshaping(Set.copyOf(list(in::readVarint)), list(() -> partition(key, local)))
                : null;
        return new Layout(space, access, partitioning, partitions, 0, reshaping, List.of());
    }

    private Partitioning partitioning() {
        return new Partitioning(
                oneOf(List.of(Partitioning.Method.values())),
                list(this::number),
                flag(),
                flag() ? span() : null,
                flag(),
                list(() -> new Partitioning.Rule(
                        (Interval) ValueCodec.of(SqlType.INTERVAL).read(in), number())));
    }

    private Object span() {
        return ValueCodec.of(flag() ? SqlType.BIGINT : SqlType.INTERVAL).read(in);
    }

    private PartitionDef partition(List<ValueCodec> key, List<IndexDef> localIndexes) {
        PartitionDef bare = PartitionDef.unbuilt(in.readVarint(), in.readString(), bounds(key), number())
                .withAccess(oneOf(List.of(Access.values())));
        int store = number();
        Map<Long, Integer> indexStores = new HashMap<>();
        localIndexes.forEach(index -> indexStores.put(index.id(), number()));
        PartitionTable relation =
                flag() ? new PartitionTable(in.readVarint(), in.readVarint(), bare.name(), id, optionalText()) : null;
        return bare.withStores(store, Map.copyOf(indexStores)).withRelation(relation);
    }

    private Bounds bounds(List<ValueCodec> key) {
        return switch (number()) {
            case DefinitionWriter.DEFAULT_BOUNDS -> Bounds.DEFAULT;
            case DefinitionWriter.RANGE_BOUNDS -> new Bounds.Range(edge(key), edge(key));
            case DefinitionWriter.LIST_BOUNDS -> {
                List<@Nullable Object> values = new ArrayList<>();
                for (int left = number(); left > 0; left--) {
                    values.add(flag() ? key.getFirst().read(in) : null);
                }
                yield new Bounds.Values(Collections.unmodifiableList(values));
            }
            case DefinitionWriter.HASH_BOUNDS -> new Bounds.Share(number(), number());
            default -> throw damaged("a partition's bounds are of no known kind");
        };
    }

    private Bounds.Edge edge(List<ValueCodec> key) {
        Iterator<ValueCodec> codecs = key.iterator();
        return new Bounds.Edge(list(() -> codecs.next().read(in)), flag());
    }

    private int number() {
        long value = in.readVarint();
        if (value < 0 || value > Integer.MAX_VALUE) {
            throw damaged("a number is out of range");
        }
        return (int) value;
    }

    private boolean flag() {
        return in.readByte() != 0;
    }

    private @Nullable String optionalText() {
        return flag() ? in.readString() : null;
    }

    private <T> T oneOf(List<T> constants) {
        int code = number();
        if (code >= constants.size()) {
            throw damaged("a code is unknown");
        }
        return constants.get(code);
    }

    private <T> List<T> list(Supplier<T> reader) {
        List<T> values = new ArrayList<>();
        for (int left = in.readCount(); left > 0; left--) {
            values.add(reader.get());
        }
        return List.copyOf(values);
    }

    private DamageException damaged(String problem) {
        return new DamageException("the catalog's definition " + id + " is damaged: " + problem);
    }
}
