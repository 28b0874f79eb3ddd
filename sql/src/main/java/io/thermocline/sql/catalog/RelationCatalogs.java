package io.thermocline.sql.catalog;

import static java.util.Objects.requireNonNull;

import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Definition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable.Reading;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.system.Facts;
import io.thermocline.sql.system.Instance;
import io.thermocline.sql.system.PartitionText;
import io.thermocline.sql.system.SystemCatalog;
import io.thermocline.sql.system.SystemView;
import io.thermocline.sql.type.PgTypes;
import io.thermocline.sql.type.SqlType;
import io.thermocline.swizzling.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that describe schemas, relations and their columns. */
final class RelationCatalogs {
    static final SystemView NAMESPACE = new SystemView(
            "pg_namespace",
            "oid:oid nspname nspowner:oid nspacl:texts",
            dictionary -> dictionary.schemas().stream()
                    .map(schema -> new Facts()
                            .with("oid", Oids.of(schema.id()))
                            .with("nspname", schema.name())
                            .with("nspowner", dictionary.ownerOf(schema))
                            .withValue(
                                    "nspacl",
                                    AccessLists.of(dictionary, Securable.of(schema), dictionary.ownerOf(schema)))));

    static final SystemView CLASS = SystemView.live(
            "pg_class", """
            oid:oid relname relnamespace:oid reltype:oid=0 reloftype:oid=0 relowner:oid relam:oid relfilenode:oid=0
            reltablespace:oid relpages:integer reltuples:real relallvisible:integer=0 reltoastrelid:oid=0
            relhasindex:boolean=f relisshared:boolean=f relpersistence relkind relnatts:smallint relchecks:smallint=0
            relhasrules:boolean=f relhastriggers:boolean=f relhassubclass:boolean=f relrowsecurity:boolean=f
            relforcerowsecurity:boolean=f relispopulated:boolean=t relreplident=n relispartition:boolean relrewrite:oid=0
            relfrozenxid:oid=0 relminmxid:oid=0 relacl:texts reloptions:texts relpartbound
            """, reading -> Shown.all(reading.dictionary()).map(shown -> classRow(shown, reading)));

    static final SystemView ATTRIBUTE = new SystemView(
            "pg_attribute",
            """
            attrelid:oid attname atttypid:oid attstattarget:integer=-1 attlen:smallint attnum:smallint attndims:integer
            attcacheoff:integer=-1 atttypmod:integer attbyval:boolean attalign=i attstorage attcompression= attnotnull:boolean
            atthasdef:boolean atthasmissing:boolean=f attidentity attgenerated= attisdropped:boolean attislocal:boolean
            attinhcount:integer attcollation:oid attacl:texts attoptions:texts attfdwoptions:texts attmissingval:texts
            """,
            dictionary -> Shown.all(dictionary)
                    .flatMap(shown -> shown.columns().stream().map(column -> attributeRow(shown, column))));

    static final SystemView INHERITS = new SystemView(
            "pg_inherits",
            "inhrelid:oid inhparent:oid inhseqno:integer=1 inhdetachpending:boolean=f",
            dictionary -> Shown.all(dictionary)
                    .filter(shown -> shown.partition() != null)
                    .map(shown -> new Facts()
                            .with("inhrelid", shown.oid())
                            .with("inhparent", requireNonNull(shown.table()).id())));

    static final SystemView PARTITIONED_TABLE = new SystemView(
            "pg_partitioned_table",
            """
            partrelid:oid partstrat partnatts:smallint partdefid:oid partattrs:vector partclass:oids={} partcollation:oids={} partexprs
            """,
            dictionary -> Shown.all(dictionary)
                    .filter(shown -> shown.kind() == 'p')
                    .map(shown -> partitionedRow(requireNonNull(shown.table()))));

    static final SystemView SEQUENCE = new SystemView(
            "pg_sequence",
            """
            seqrelid:oid seqtypid:oid seqstart:bigint seqincrement:bigint seqmax:bigint seqmin:bigint seqcache:bigint seqcycle:boolean
            """,
            dictionary -> SystemView.all(dictionary, SequenceDef.class)
                    .map(sequence -> new Facts()
                            .with("seqrelid", sequence.id())
                            .with("seqtypid", sequence.type().oid())
                            .with("seqstart", sequence.start())
                            .with("seqincrement", sequence.increment())
                            .with("seqmax", sequence.maximum())
                            .with("seqmin", sequence.minimum())
                            .with("seqcache", sequence.cache())
                            .withValue("seqcycle", sequence.cycle())));

    static final SystemView DESCRIPTION = new SystemView(
            "pg_description", "objoid:oid classoid:oid objsubid:integer description", RelationCatalogs::descriptions);

    static final SystemView DEPEND = new SystemView(
            "pg_depend",
            "classid:oid objid:oid objsubid:integer=0 refclassid:oid refobjid:oid refobjsubid:integer=0 deptype",
            RelationCatalogs::dependencies);

    /** The schema {@code sys} passes for a built-in extension, so that tools neither dump nor drop it. */
    static final SystemView EXTENSION = new SystemView(
            "pg_extension",
            "oid:oid extname extowner:oid=10 extnamespace:oid extrelocatable:boolean=f extversion extconfig:oids extcondition:texts",
            _ -> Stream.of(new Facts()
                    .with("oid", Oids.EXTENSION)
                    .with("extname", "thermocline")
                    .with("extnamespace", Oids.of(SystemCatalog.SYS.id()))
                    .with("extversion", SqlDatabase.version())));

    /** By these a dump knows that nobody has granted anything on what is built in. */
    static final SystemView INIT_PRIVS = new SystemView(
            "pg_init_privs",
            "objoid:oid classoid:oid objsubid:integer=0 privtype=i initprivs:texts",
            dictionary -> builtIns(dictionary)
                    .map(each -> new Facts()
                            .with("objoid", Oids.of(each.id()))
                            .with("classoid", catalogOf(each))
                            .withValue(
                                    "initprivs", AccessLists.of(dictionary, Securable.of(each), RoleDef.ADMIN.id()))));

    private RelationCatalogs() {}

    private static Stream<Definition> builtIns(Dictionary dictionary) {
        return Stream.<Definition>concat(dictionary.schemas().stream(), dictionary.relations().stream())
                .filter(Definition::isBuiltIn);
    }

    private static long catalogOf(Definition definition) {
        return definition instanceof SchemaDef ? Oids.PG_NAMESPACE : Oids.PG_CLASS;
    }

    private static Facts classRow(Shown shown, Reading reading) {
        Dictionary dictionary = reading.dictionary();
        Instance instance = ((SessionEnvironment) reading.environment()).instance();
        Relation relation = shown.relation();
        long owner = dictionary.ownerOf(relation);
        int space = spaceOf(shown);
        Facts row = new Facts()
                .with("oid", shown.oid())
                .with("relname", relation.name())
                .with("relnamespace", Oids.of(relation.schemaId()))
                .with("relowner", owner)
                .with("relam", relation instanceof IndexDef ? Oids.BTREE : shown.kind() == 'r' ? Oids.HEAP : 0)
                .with(
                        "reltablespace",
                        space == 0 || space == TablespaceDefinition.MAIN.space() ? 0 : Oids.ofTablespace(space))
                .withLazy(
                        "relpages",
                        () -> Math.min(Integer.MAX_VALUE, instance.bytesOf(shown.stores()) / Frames.PAGE_BYTES))
                .withLazy("reltuples", () -> shown.isTable() ? (float) instance.estimateRows(shown.partitions()) : -1f)
                .with("relpersistence", relation.isTemporary() ? "t" : "p")
                .with("relkind", String.valueOf(shown.kind()))
                .with("relnatts", shown.columns().size())
                .withValue("relispartition", shown.partition() != null)
                .withLazy("relacl", () -> AccessLists.of(dictionary, Securable.of(relation), owner));
        TableDef table = shown.table();
        if (table == null || !shown.isTable()) {
            return row;
        }
        row.with("relchecks", table.checks().size()).with("relreplident", "d");
        PartitionDef partition = shown.partition();
        if (partition != null) {
            return row.withLazy(
                    "relpartbound",
                    () -> new PartitionText(table, reading.environment().zone()).bounds(partition));
        }
        // PostgreSQL upholds foreign keys with triggers, and its clients look for them only where there are those.
        return row.withValue("relhasindex", !table.indexes().isEmpty())
                .withValue(
                        "relhassubclass",
                        shown.kind() == 'p' && !table.layout().partitions().isEmpty())
                .withValue(
                        "relhastriggers",
                        !table.foreignKeys().isEmpty()
                                || !dictionary.referencing(table.id()).isEmpty());
    }

    /** Or 0. */
    static int spaceOf(Shown shown) {
        if (shown.relation() instanceof IndexDef index) {
            return index.placement().space();
        }
        return shown.partition() != null
                ? shown.partition().space()
                : shown.table() != null ? shown.table().layout().space() : 0;
    }

    private static Facts attributeRow(Shown shown, ColumnDef column) {
        SqlType type = column.type();
        int number = column.number() + 1;
        boolean own = shown.partition() == null;
        String identity = switch (own ? column.identity() : ColumnDef.Identity.NONE) {
            case NONE -> "";
            case BY_DEFAULT -> "d";
            case ALWAYS -> "a";
        };
        int length = PgTypes.lengthOf(type.kind());
        return new Facts()
                .with("attrelid", shown.oid())
                .with("attname", column.dropped() ? "........pg.dropped." + number + "........" : column.name())
                .with("atttypid", column.dropped() ? 0 : type.oid())
                .with("attlen", length)
                .with("attnum", number)
                .with("attndims", type.element() == null ? 0 : 1)
                .with("atttypmod", PgTypes.modifierOf(type))
                .withValue("attbyval", length > 0 && length <= Long.BYTES)
                .with("attstorage", TypeCatalogs.storageOf(length))
                .withValue("attnotnull", column.notNull())
                .withValue("atthasdef", Pieces.hasDefault(column))
                .with("attidentity", identity)
                .withValue("attisdropped", column.dropped())
                .withValue("attislocal", own)
                .with("attinhcount", own ? 0 : 1)
                .with("attcollation", TypeCatalogs.collationOf(type));
    }

    private static Facts partitionedRow(TableDef table) {
        Partitioning partitioning = requireNonNull(table.layout().partitioning());
        long rest = table.layout().partitions().stream()
                .filter(each -> each.bounds() instanceof Bounds.Default)
                .mapToLong(each -> requireNonNull(each.relation()).id())
                .findAny()
                .orElse(0);
        return new Facts()
                .with("partrelid", table.id())
                .with("partstrat", partitioning.method().name().substring(0, 1).toLowerCase(Locale.ROOT))
                .with("partnatts", partitioning.columns().size())
                .with("partdefid", rest)
                .withValue("partattrs", numbered(partitioning.columns()));
    }

    /** PostgreSQL counts columns from 1. */
    static List<Long> numbered(List<Integer> columns) {
        return columns.stream().map(column -> column + 1L).toList();
    }

    private static Stream<Facts> descriptions(Dictionary dictionary) {
        List<Facts> rows = new ArrayList<>();
        dictionary.schemas().forEach(schema -> describe(rows, Oids.PG_NAMESPACE, schema, 0, schema.comment()));
        Shown.all(dictionary).map(Shown::relation).forEach(relation -> {
            describe(rows, Oids.PG_CLASS, relation, 0, relation.comment());
            Relation.columnsOf(relation)
                    .forEach(column -> describe(rows, Oids.PG_CLASS, relation, column.number() + 1, column.comment()));
        });
        return rows.stream();
    }

    private static void describe(
            List<Facts> rows, long catalog, Definition subject, int column, @Nullable String comment) {
        if (comment != null) {
            rows.add(new Facts()
                    .with("objoid", Oids.of(subject.id()))
                    .with("classoid", catalog)
                    .with("objsubid", column)
                    .with("description", comment));
        }
    }

    /** Those that order a dump, and those that tell whose a sequence is. */
    private static Stream<Facts> dependencies(Dictionary dictionary) {
        List<Facts> rows = new ArrayList<>();
        for (Relation relation : dictionary.relations()) {
            if (relation instanceof ViewDef view) {
                view.needs().forEach(needed -> rows.add(dependency(Oids.PG_CLASS, view.id(), needed, "n")));
            } else if (relation instanceof SequenceDef sequence && sequence.owner() != null) {
                rows.add(dependency(
                                Oids.PG_CLASS,
                                sequence.id(),
                                sequence.ownerTableId(),
                                sequence.isIdentity() ? "i" : "a")
                        .with("refobjsubid", sequence.ownerColumn() + 1L));
            }
        }
        builtIns(dictionary)
                .filter(each ->
                        (each instanceof Relation relation ? relation.schemaId() : each.id()) == SystemCatalog.SYS.id())
                .forEach(each -> rows.add(new Facts()
                        .with("classid", catalogOf(each))
                        .with("objid", Oids.of(each.id()))
                        .with("refclassid", Oids.PG_EXTENSION)
                        .with("refobjid", Oids.EXTENSION)
                        .with("deptype", "e")));
        Pieces.of(dictionary).all().forEach(piece -> {
            if (piece.what() instanceof Droppable.Default(TableDef _, ColumnDef column)) {
                requireNonNull(column.defaultValue())
                        .references()
                        .forEach(
                                needed -> rows.add(dependency(Oids.PG_ATTRDEF, piece.oid(), needed.relationId(), "n")));
            }
        });
        return rows.stream();
    }

    private static Facts dependency(long catalog, long oid, long neededId, String kind) {
        return new Facts()
                .with("classid", catalog)
                .with("objid", oid)
                .with("refclassid", Oids.PG_CLASS)
                .with("refobjid", Oids.of(neededId))
                .with("deptype", kind);
    }
}
