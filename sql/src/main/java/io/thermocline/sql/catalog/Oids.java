package io.thermocline.sql.catalog;

import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.system.SystemCatalog;
import org.jspecify.annotations.Nullable;

/** The numbers by which clients know objects. What users make has its own id; the rest is mapped around those. */
public final class Oids {
    static final long DATABASE = 16_383;
    static final long HEAP = 2;
    static final long BTREE = 403;
    static final long DEFAULT_COLLATION = 100;
    static final long PG_CATALOG = 11;
    static final long PG_CLASS = 1259;
    static final long PG_NAMESPACE = 2615;
    static final long PG_ATTRDEF = 2604;
    static final long PG_EXTENSION = 3079;
    static final long EXTENSION = 12_999;
    static final long ARRAY_IN = 750;
    static final long ARRAY_RECV = 2400;

    /** Constraints and defaults have no ids, and get numbers from here up to twice this. */
    static final long DERIVED = 1L << 30;

    private static final long PUBLIC = 2200;
    private static final long TEMPORARY = 99;
    private static final long MAIN_TABLESPACE = 1663;
    private static final long TABLESPACES = 1L << 29;

    /** The id of a table of {@code pg_catalog} is this less PostgreSQL's number for it. */
    private static final long CATALOG_IDS = -100_000;

    /** The number of anything else that is built in is this less its id. */
    private static final long OTHER_BUILT_INS = 13_000;

    private static final long FIRST_OWN = 16_384;

    private Oids() {}

    static long idOfCatalog(long oid) {
        return CATALOG_IDS - oid;
    }

    /** Of the schema or relation with this id. */
    public static long of(long id) {
        if (id >= FIRST_OWN) {
            return id;
        } else if (id > 0) {
            return id == SchemaDef.PUBLIC.id() ? PUBLIC : TEMPORARY;
        } else if (id == SystemCatalog.PG_CATALOG.id()) {
            return PG_CATALOG;
        }
        return (id < CATALOG_IDS ? CATALOG_IDS : OTHER_BUILT_INS) - id;
    }

    static @Nullable Relation relation(Dictionary dictionary, long oid) {
        Relation found = dictionary.find(
                oid >= FIRST_OWN ? oid : oid > OTHER_BUILT_INS ? OTHER_BUILT_INS - oid : idOfCatalog(oid));
        return found != null && of(found.id()) == oid ? found : null;
    }

    static @Nullable SchemaDef schema(Dictionary dictionary, long oid) {
        return oid >= FIRST_OWN
                ? dictionary.findSchema(oid)
                : dictionary.schemas().stream()
                        .filter(schema -> of(schema.id()) == oid)
                        .findAny()
                        .orElse(null);
    }

    static long ofTablespace(int space) {
        return space == TablespaceDefinition.MAIN.space() ? MAIN_TABLESPACE : TABLESPACES + space;
    }
}
