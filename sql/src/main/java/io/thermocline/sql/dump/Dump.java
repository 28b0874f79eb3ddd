package io.thermocline.sql.dump;

import static io.thermocline.sql.syntax.Identifiers.quote;
import static java.util.stream.Collectors.joining;

import io.thermocline.catalog.OpenTable;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.DamageException;
import io.thermocline.io.Sizes;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.check.ScanMeter;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Counter;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.system.PartitionText;
import io.thermocline.sql.table.RowProbe;
import io.thermocline.sql.type.Literals;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Goes through a database that nothing else changes meanwhile, in an order in which it can be built again. */
public final class Dump {
    private final Inspector inspector;
    private final Dictionary dictionary;
    private final Sink sink;
    private final Meter meter;
    private final List<SchemaDef> schemas;
    private final List<Relation> relations;

    public Dump(Inspector inspector, Sink sink, Meter meter) {
        this.inspector = inspector;
        this.dictionary = inspector.dictionary();
        this.sink = sink;
        this.meter = meter;
        this.schemas = dictionary.schemas().stream()
                .filter(schema -> !schema.isBuiltIn())
                .toList();
        this.relations = schemas.stream()
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .toList();
    }

    /** Writes all that SQL can see. */
    public static void write(SqlDatabase database, Sink sink, boolean keepsLocations, Meter meter) {
        Inspector.run(
                database,
                inspector -> new Dump(inspector, sink, meter)
                        .run(
                                keepsLocations,
                                table -> sink.note("the key-value table " + quote(table.name())
                                        + " is left out, as SQL cannot make one; a backup would have it")));
    }

    /**
     * Hands on every statement and row.
     *
     * @param keepsLocations or else the files of every tablespace will lie in the new database's own directory
     * @param keyValueTables is given those when their tablespaces exist, and can still be written
     */
    public void run(boolean keepsLocations, Consumer<OpenTable> keyValueTables) {
        Collection<OpenTablespace> tablespaces = inspector.engine().catalog().tablespaces();
        tablespaces.forEach(tablespace -> create(tablespace, keepsLocations));
        inspector.engine().catalog().tables().forEach(keyValueTables);
        createSchemas();
        all(SequenceDef.class)
                .filter(sequence -> !sequence.isIdentity())
                .forEach(sequence -> emit(
                        sequence,
                        () -> "CREATE SEQUENCE " + nameOf(sequence) + " AS " + sequence.type()
                                + Words.optionsOf(sequence)));
        all(TableDef.class).forEach(this::create);
        meter.start(
                "Copying",
                all(TableDef.class)
                        .flatMap(table -> table.layout().partitions().stream())
                        .mapToLong(
                                partition -> inspector.store(partition.store()).pages())
                        .sum());
        all(TableDef.class).forEach(this::copyRows);
        all(SequenceDef.class).forEach(this::position);
        all(TableDef.class)
                .forEach(table -> sqlOf(table).defaultsChecksAndIndexes().forEach(statement -> emit(table, statement)));
        all(TableDef.class)
                .forEach(table -> table.foreignKeys()
                        .forEach(key -> emit(table, () -> sqlOf(table).foreignKey(key))));
        createViews();
        secure(tablespaces);
        relations.forEach(this::comment);
        all(TableDef.class)
                .forEach(table -> emitAll(table, () -> sqlOf(table).layout().restrictions()));
        tablespaces.forEach(this::restrict);
    }

    private <T extends Relation> Stream<T> all(Class<T> kind) {
        return relations.stream().filter(kind::isInstance).map(kind::cast);
    }

    private TableSql sqlOf(TableDef table) {
        return new TableSql(inspector, table);
    }

    private String nameOf(Relation relation) {
        return dictionary.qualifiedName(relation);
    }

    private void create(OpenTablespace tablespace, boolean keepsLocations) {
        Path standard = inspector.engine().storage().spaces().files().standardDirectory(tablespace.space());
        List<Path> locations = new ArrayList<>(tablespace.locations());
        if (!keepsLocations && locations.removeIf(location -> !location.equals(standard))) {
            sink.note(tablespace + " is written without its LOCATION");
        }
        if (tablespace.space() != TablespaceDefinition.MAIN.space()) {
            boolean isPlaced = !locations.isEmpty() && !locations.contains(standard);
            emit(
                    tablespace,
                    "CREATE " + tablespace.definition().kind() + " TABLESPACE " + quote(tablespace.name())
                            + (isPlaced
                                    ? " LOCATION "
                                            + Literals.quote(
                                                    locations.removeFirst().toString())
                                    : "") + (tablespace.isCompressed() ? " COMPRESSION LZ4" : ""));
        }
        locations.stream()
                .filter(location -> !location.equals(standard))
                .forEach(location -> alter(tablespace, "ADD LOCATION " + Literals.quote(location.toString())));
    }

    private void restrict(OpenTablespace tablespace) {
        TablespaceDefinition definition = tablespace.definition();
        if (definition.maxBytes() != TablespaceDefinition.UNLIMITED) {
            alter(tablespace, "MAXSIZE " + Sizes.abbreviate(definition.maxBytes()));
        }
        if (definition.readOnly()) {
            alter(tablespace, "READ ONLY");
        }
    }

    private void alter(OpenTablespace tablespace, String action) {
        emit(tablespace, "ALTER TABLESPACE " + quote(tablespace.name()) + " " + action);
    }

    private void secure(Collection<OpenTablespace> tablespaces) {
        Consumer<String> emit = sql -> sink.statement(Subject.DATABASE, sql);
        SecuritySql.roles(dictionary).forEach(emit);
        SecuritySql.grants(dictionary, Securable.DATABASE, Dictionary.DATABASE).forEach(emit);
        tablespaces.forEach(each -> SecuritySql.grants(
                        dictionary, Securable.ofTablespace(each.space(), each.name()), quote(each.name()))
                .forEach(sql -> emit(each, sql)));
        schemas.forEach(schema -> SecuritySql.ownerAndGrants(dictionary, schema).forEach(emit));
        relations.forEach(relation -> emitAll(relation, () -> SecuritySql.ownerAndGrants(dictionary, relation)));
    }

    private void createSchemas() {
        if (dictionary.findSchema("public") == null) {
            sink.statement(Subject.DATABASE, "DROP SCHEMA public");
        }
        for (SchemaDef schema : schemas) {
            Subject subject = new Subject.Named("schema " + quote(schema.name()));
            if (!schema.name().equals("public")) {
                sink.statement(subject, "CREATE SCHEMA " + quote(schema.name()));
            }
            if (schema.comment() != null) {
                sink.statement(
                        subject,
                        "COMMENT ON SCHEMA " + quote(schema.name()) + " IS " + Literals.quote(schema.comment()));
            }
        }
    }

    private void create(TableDef table) {
        emit(table, () -> sqlOf(table).create());
        emitAll(table, () -> sqlOf(table).layout().additions());
    }

    private void copyRows(TableDef table) {
        List<ColumnDef> columns = table.liveColumns();
        RowProbe row = new RowProbe(inspector.tables(), table, inspector);
        try (Sink.Rows rows = sink.rows(
                subjectOf(table),
                sqlOf(table).insert(),
                columns.stream().map(ColumnDef::type).toList())) {
            for (PartitionDef partition : new PartitionText(table, ZoneOffset.UTC).inOrder()) {
                Store store = inspector.store(partition.store());
                inspector.engine().catalog().tablespace(store.space()).enter(inspector.transaction(), false);
                ScanMeter progress = new ScanMeter(meter, store);
                for (RangeCursor cursor = inspector.view().scan(store, null, null, false);
                        cursor.next();
                        progress.row()) {
                    if (tryLoad(row, cursor, table)) {
                        rows.add(columns.stream()
                                .map(column -> row.values()[column.number()])
                                .toArray());
                    }
                }
                progress.finish();
            }
        } catch (StoreException e) {
            sink.unreadable(subjectOf(table), e);
        }
    }

    private boolean tryLoad(RowProbe row, RangeCursor cursor, TableDef table) {
        try {
            row.load(cursor.key(), cursor.value());
            return true;
        } catch (DamageException e) {
            sink.unreadable(
                    subjectOf(table),
                    new DamageException(RowProbe.describe(cursor.key()) + " cannot be read: " + e.getMessage()));
            return false;
        }
    }

    private void position(SequenceDef sequence) {
        Counter.Position position = sequence.counter().position();
        if (position.called() || position.value() != sequence.start()) {
            emit(
                    sequence,
                    () -> "SELECT setval(" + Literals.quote(nameOf(sequence)) + ", " + position.value() + ", "
                            + position.called() + ")");
        }
        if (!sequence.isIdentity() && dictionary.find(sequence.ownerTableId()) instanceof TableDef owner) {
            emit(
                    sequence,
                    () -> "ALTER SEQUENCE " + nameOf(sequence) + " OWNED BY " + nameOf(owner) + "."
                            + quote(owner.columns().get(sequence.ownerColumn()).name()));
        }
    }

    /** Each after those that it reads. A replaced view may read younger ones, and a chain of them is of limited depth. */
    private void createViews() {
        Set<Long> created = new HashSet<>();
        all(ViewDef.class).forEach(view -> create(view, created));
    }

    private void create(ViewDef view, Set<Long> created) {
        if (view.isBuiltIn() || !created.add(view.id())) {
            return;
        }
        for (Formula.Reference reference : view.query().references()) {
            if (dictionary.find(reference.relationId()) instanceof ViewDef needed) {
                create(needed, created);
            }
        }
        emit(view, () -> {
            String query = new Formulas(inspector).query(view);
            String names =
                    view.columns().stream().map(column -> quote(column.name())).collect(joining(", ", " (", ")"));
            return "CREATE VIEW " + nameOf(view) + (view.columns().isEmpty() ? "" : names) + " AS\n" + query;
        });
    }

    private void comment(Relation relation) {
        comment(relation, kindOf(relation).toUpperCase(Locale.ROOT) + " " + nameOf(relation), relation.comment());
        List<ColumnDef> columns = relation instanceof TableDef table
                ? table.liveColumns()
                : relation instanceof ViewDef view ? view.columns() : List.of();
        columns.forEach(column ->
                comment(relation, "COLUMN " + nameOf(relation) + "." + quote(column.name()), column.comment()));
    }

    private void comment(Relation relation, String object, @Nullable String comment) {
        if (comment != null) {
            emit(relation, () -> "COMMENT ON " + object + " IS " + Literals.quote(comment));
        }
    }

    private static String kindOf(Relation relation) {
        return switch (relation) {
            case TableDef _, PartitionTable _ -> "table";
            case ViewDef _, VirtualTable _ -> "view";
            case SequenceDef _ -> "sequence";
            case IndexDef _ -> "index";
        };
    }

    private Subject subjectOf(Relation relation) {
        return new Subject.Named(kindOf(relation) + " " + nameOf(relation));
    }

    private void emit(OpenTablespace tablespace, String sql) {
        sink.statement(new Subject.OfSpace(tablespace.space()), sql);
    }

    private void emit(Relation relation, Supplier<String> statement) {
        emitAll(relation, () -> List.of(statement.get()));
    }

    private void emitAll(Relation relation, Supplier<List<String>> statements) {
        List<String> spelt = List.of();
        try {
            spelt = statements.get();
        } catch (StoreException | SqlException e) {
            sink.unreadable(subjectOf(relation), e);
        }
        spelt.forEach(sql -> sink.statement(subjectOf(relation), sql));
    }
}
