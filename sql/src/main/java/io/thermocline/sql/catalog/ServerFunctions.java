package io.thermocline.sql.catalog;

import static io.thermocline.sql.catalog.PgFunctions.session;

import io.thermocline.io.SqlState;
import io.thermocline.sql.admin.AdvisoryLocks;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.function.Arguments;
import io.thermocline.sql.function.Library;
import io.thermocline.sql.type.Oid;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions by which sessions find, stop and wait for each other. */
final class ServerFunctions {
    /** What PostgreSQL's functions of type {@code void} print. */
    private static final String VOID = "";

    private ServerFunctions() {}

    static void declare(Library all) {
        all.stable()
                .general("pg_backend_pid() int", a -> session(a.environment()).sessionId());
        all.stable().general("pg_is_in_recovery() boolean", _ -> false);
        all.stable()
                .general(
                        "pg_postmaster_start_time() timestamptz",
                        a -> session(a.environment()).instance().start().truncatedTo(ChronoUnit.MICROS));
        all.stable()
                .general(
                        "pg_client_encoding() text",
                        a -> session(a.environment()).setting("client_encoding"));
        Library library = all.changing();
        library.general(
                "pg_cancel_backend(bigint) boolean",
                a -> session(a.environment()).signal(a.integer(0), false));
        library.general(
                "pg_terminate_backend(bigint) boolean",
                a -> session(a.environment()).signal(a.integer(0), true));
        library.general("pg_advisory_unlock_all() text", a -> {
            session(a.environment()).advisoryLocks().unlockAll();
            return VOID;
        });
        for (String key : List.of("(bigint)", "(int, int)")) {
            declareLocks(library, key, false);
            declareLocks(library, "_shared" + key, true);
        }
    }

    private static void declareLocks(Library library, String ending, boolean shared) {
        for (boolean untilCommit : List.of(false, true)) {
            String name = (untilCommit ? "advisory_xact_lock" : "advisory_lock") + ending;
            library.general("pg_try_" + name + " boolean", a -> lock(a, shared, untilCommit, null));
            library.general("pg_" + name + " text", a -> {
                var _ = lock(a, shared, untilCommit, session(a.environment()).lockTimeout());
                return VOID;
            });
        }
        library.general("pg_advisory_unlock" + ending + " boolean", a -> {
            SessionEnvironment session = session(a.environment());
            boolean held = session.advisoryLocks().unlock(keyOf(a), shared);
            if (!held) {
                session.warn(
                        SqlState.WARNING, "you don't own a lock of type " + (shared ? "ShareLock" : "ExclusiveLock"));
            }
            return held;
        });
    }

    private static boolean lock(Arguments a, boolean shared, boolean untilCommit, @Nullable Duration timeout) {
        SessionEnvironment session = session(a.environment());
        return session.advisoryLocks().lock(keyOf(a), shared, untilCommit, timeout, session::checkCancelled);
    }

    private static AdvisoryLocks.Key keyOf(Arguments a) {
        return a.count() == 1
                ? new AdvisoryLocks.Key(a.integer(0), false)
                : new AdvisoryLocks.Key(a.integer(0) << Integer.SIZE | (a.integer(1) & Oid.MAX), true);
    }
}
