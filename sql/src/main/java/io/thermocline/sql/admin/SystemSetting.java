package io.thermocline.sql.admin;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.catalog.Engine;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Storage;
import io.thermocline.recovery.backup.Backups;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.spill.Spill;
import io.thermocline.sql.syntax.Admin;
import io.thermocline.sql.syntax.Name;
import io.thermocline.swizzling.VirtualMemory;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The settings of {@code ALTER SYSTEM}. Each is a size. */
public enum SystemSetting {
    MEMORY,
    UNDO_LIMIT,
    BACKUP_LOG_LIMIT;

    private static final String ALL = "ALTER SYSTEM sets only memory, undo_limit and backup_log_limit.";

    public static @Nullable SystemSetting find(String name) {
        return Arrays.stream(values())
                .filter(setting -> setting.key().equalsIgnoreCase(name))
                .findAny()
                .orElse(null);
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The value, spelt so that it can be set again. */
    public String show(Storage storage) {
        long bytes = switch (this) {
            case MEMORY -> storage.budget().totalBytes();
            case UNDO_LIMIT -> storage.transactions().undoLimitBytes();
            case BACKUP_LOG_LIMIT -> storage.backups().logLimitBytes();
        };
        return Sizes.abbreviate(bytes);
    }

    static void alter(Admin.AlterSystem statement, DdlContext context) {
        Storage storage = context.engine().storage();
        SystemSetting setting = require(statement.setting(), (SessionEnvironment) context);
        Long bytes = statement.value() == null ? null : Sizes.parse(statement.value());
        switch (setting) {
            case MEMORY ->
                resize(bytes == null ? storage.memory().atOpening() : Spill.withWorkMemory(Budget.of(bytes)), context);
            case UNDO_LIMIT ->
                storage.transactions()
                        .setUndoLimit(requirePositive(requireNonNullElse(bytes, Engine.DEFAULT_UNDO_LIMIT_BYTES)));
            case BACKUP_LOG_LIMIT ->
                storage.backups().setLogLimit(requireNonNullElse(bytes, Backups.DEFAULT_LOG_LIMIT_BYTES));
        }
    }

    private static long requirePositive(long undoLimitBytes) {
        if (undoLimitBytes == 0) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "undo_limit must be more than 0");
        }
        return undoLimitBytes;
    }

    private static void resize(Budget wanted, DdlContext context) {
        Storage storage = context.engine().storage();
        int surplus = storage.pool().frames().capacity()
                - storage.memory().adapted(wanted).poolFrames();
        try (Jobs.Job job = context.jobs().start("resize memory", MEMORY.key(), surplus)) {
            job.phase("freeing pages");
            storage.memory().resize(wanted, context::checkCancelled, job::advance);
        }
        if (surplus > 0 && !VirtualMemory.isReleasable()) {
            context.notice(
                    "the pool has shrunk, but on this system its memory is given back only when the database closes");
        }
    }

    private static SystemSetting require(Name name, SessionEnvironment session) {
        SystemSetting setting = find(name.text());
        if (setting != null) {
            return setting;
        }
        SqlException error = session.setting(name.text()) == null
                ? new SqlException(SqlState.UNDEFINED_OBJECT, "unrecognized configuration parameter \"" + name + "\"")
                        .withHint(ALL)
                : new SqlException(SqlState.CANNOT_CHANGE_SETTING, "parameter \"" + name + "\" belongs to a session")
                        .withHint("Change it with SET. " + ALL);
        throw error.at(name.position());
    }
}
