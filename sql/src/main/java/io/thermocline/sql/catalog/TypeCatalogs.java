package io.thermocline.sql.catalog;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.system.Facts;
import io.thermocline.sql.system.SystemView;
import io.thermocline.sql.type.Oid;
import io.thermocline.sql.type.PgTypes;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.stream.Stream;

/** The tables that describe what is built in: types, collations and access methods. */
final class TypeCatalogs {
    static final SystemView TYPE =
            new SystemView("pg_type", """
            oid:oid typname typnamespace:oid=11 typowner:oid=10 typlen:smallint typbyval:boolean typtype typcategory
            typispreferred:boolean=f typisdefined:boolean=t typdelim=, typrelid:oid=0 typelem:oid typarray:oid typinput:regproc
            typoutput:regproc typreceive:regproc typsend:regproc typalign=i typstorage typnotnull:boolean=f typbasetype:oid=0
            typtypmod:integer=-1 typndims:integer=0 typcollation:oid typdefaultbin typdefault typacl:texts
            """, _ -> PgTypes.all().stream().map(TypeCatalogs::typeRow));

    static final SystemView PROC = new SystemView(
            "pg_proc",
            """
            oid:oid proname pronamespace:oid=11 proowner:oid=10 prolang:oid=12 prokind=f prosecdef:boolean=f proisstrict:boolean=t
            proretset:boolean=f provolatile=s proparallel=s pronargs:smallint=0 pronargdefaults:smallint=0 prorettype:oid=2277
            proargtypes:vector proallargtypes:oids proargmodes:texts proargnames:texts prosrc probin proconfig:texts proacl:texts
            """,
            _ -> ObjectDirectory.FUNCTIONS.entrySet().stream()
                    .map(function -> new Facts().with("oid", function.getKey()).with("proname", function.getValue())));

    static final SystemView COLLATION = new SystemView(
            "pg_collation",
            """
            oid:oid collname collnamespace:oid=11 collowner:oid=10 collprovider=c collisdeterministic:boolean=t
            collencoding:integer=-1 collcollate=C collctype=C colliculocale collversion
            """,
            _ -> Stream.of(collation(Oids.DEFAULT_COLLATION, "default"), collation(950, "C"), collation(951, "POSIX")));

    static final SystemView AM = new SystemView(
            "pg_am",
            "oid:oid amname amhandler:oid=0 amtype",
            _ -> Stream.of(
                    new Facts().with("oid", Oids.HEAP).with("amname", "heap").with("amtype", "t"),
                    new Facts().with("oid", Oids.BTREE).with("amname", "btree").with("amtype", "i")));

    private TypeCatalogs() {}

    private static Facts collation(long oid, String name) {
        return new Facts().with("oid", oid).with("collname", name);
    }

    private static Facts typeRow(PgTypes.Entry type) {
        boolean isArray = type.name().startsWith("_");
        return new Facts()
                .with("oid", type.oid())
                .with("typname", type.name())
                .with("typlen", type.length())
                .withValue("typbyval", type.length() > 0 && type.length() <= Long.BYTES)
                .with("typtype", type.type().kind() == TypeKind.UNKNOWN ? "p" : "b")
                .with("typcategory", categoryOf(type.type().kind()))
                .with("typelem", type.elementOid())
                .with("typarray", type.arrayOid())
                .withValue("typinput", function(isArray ? Oids.ARRAY_IN : 0))
                .withValue("typreceive", function(isArray ? Oids.ARRAY_RECV : 0))
                .withValue("typoutput", function(0))
                .withValue("typsend", function(0))
                .with("typstorage", storageOf(type.length()))
                .with("typcollation", collationOf(type.type()));
    }

    private static Oid function(long oid) {
        return new Oid(oid, ObjectDirectory.FUNCTIONS.getOrDefault(oid, "-"));
    }

    private static String categoryOf(TypeKind kind) {
        return switch (kind) {
            case ARRAY -> "A";
            case BOOLEAN -> "B";
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> "D";
            case SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                "N";
            case CHAR, VARCHAR, TEXT -> "S";
            case INTERVAL -> "T";
            case BYTEA, UUID, JSON, JSONB -> "U";
            case UNKNOWN -> "X";
        };
    }

    static String storageOf(int length) {
        return length < 0 ? "x" : "p";
    }

    static long collationOf(SqlType type) {
        return requireNonNullElse(type.element(), type).kind().isText() ? Oids.DEFAULT_COLLATION : 0;
    }
}
