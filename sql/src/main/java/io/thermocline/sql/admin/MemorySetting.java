package io.thermocline.sql.admin;

import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.spill.Spill;
import io.thermocline.sql.syntax.Admin;
import io.thermocline.swizzling.UnusedMemory;

/** The one setting of {@code ALTER SYSTEM}. */
public final class MemorySetting {
    public static final String NAME = "memory";

    private MemorySetting() {}

    /** The budget, spelt so that it can be set again. */
    public static String show(Storage storage) {
        return Sizes.format(storage.budget().totalBytes()).replaceAll(" bytes|iB| ", "");
    }

    static void alter(Admin.AlterSystem statement, DdlContext context) {
        if (!statement.setting().text().equalsIgnoreCase(NAME)) {
            throw notMemory(statement, (SessionEnvironment) context);
        }
        Storage storage = context.engine().storage();
        Budget wanted = statement.value() == null
                ? storage.memory().atOpening()
                : Spill.withWorkMemory(Budget.of(Sizes.parse(statement.value())));
        int surplus = storage.pool().frames().capacity()
                - storage.memory().adapted(wanted).poolFrames();
        try (Jobs.Job job = context.jobs().start("resize memory", NAME, surplus)) {
            job.phase("freeing pages");
            storage.memory().resize(wanted, context::checkCancelled, job::advance);
        }
        if (surplus > 0 && !UnusedMemory.isReleasable()) {
            context.notice(
                    "the pool has shrunk, but on this system its memory is given back only when the database closes");
        }
    }

    private static SqlException notMemory(Admin.AlterSystem statement, SessionEnvironment session) {
        String name = statement.setting().text();
        SqlException error = session.setting(name) == null
                ? new SqlException(SqlState.UNDEFINED_OBJECT, "unrecognized configuration parameter \"" + name + "\"")
                        .withHint("ALTER SYSTEM sets only memory.")
                : new SqlException(SqlState.CANNOT_CHANGE_SETTING, "parameter \"" + name + "\" belongs to a session")
                        .withHint("Change it with SET. ALTER SYSTEM sets only memory.");
        return error.at(statement.setting().position());
    }
}
