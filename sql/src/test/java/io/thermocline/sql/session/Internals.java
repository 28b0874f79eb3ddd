package io.thermocline.sql.session;

import io.thermocline.recovery.Storage;
import io.thermocline.sql.table.Tables;

/** What tests of other packages may see of a database's insides. */
public final class Internals {
    private Internals() {}

    public static Storage storageOf(SqlDatabase database) {
        return database.engine.storage();
    }

    public static Tables tablesOf(SqlDatabase database) {
        return database.tables;
    }
}
