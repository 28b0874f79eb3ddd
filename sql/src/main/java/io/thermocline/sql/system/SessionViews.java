package io.thermocline.sql.system;

import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.VirtualTable.Reading;
import io.thermocline.sql.system.Instance.SessionState;
import io.thermocline.transaction.Activity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The views of {@code sys} that show who is doing what, and who waits for whom. */
final class SessionViews {
    /** A statement may carry megabytes of data. */
    private static final int MAX_STATEMENT_CHARS = 1000;

    private final Instance instance;

    SessionViews(Instance instance) {
        this.instance = instance;
    }

    SystemView sessions() {
        return SystemView.live("sessions", """
            id:bigint is_current:boolean application_name state statement transaction_started:timestamptz
            snapshot_age:bigint holds_oldest_snapshot:boolean blocked_by:bigint user_name client_address
            """, this::sessionRows);
    }

    private Stream<Facts> sessionRows(Reading reading) {
        SessionEnvironment reader = (SessionEnvironment) reading.environment();
        long current = reader.sessionId();
        List<Activity> all = instance.storage().transactions().activities();
        long oldest = snapshotAge(all);
        // A session has several transactions while it has results that are half read.
        Map<Long, List<Activity>> bySession = all.stream().collect(Collectors.groupingBy(Activity::owner));
        return instance.sessionsSeenBy(reader).stream().map(session -> {
            List<Activity> own = bySession.getOrDefault(session.id(), List.of());
            long age = snapshotAge(own);
            return new Facts()
                    .with("id", session.id())
                    .withValue("is_current", session.id() == current)
                    .with("application_name", session.applicationName())
                    .with("user_name", reading.dictionary().roleName(session.roleId()))
                    .with("client_address", session.address())
                    .with("state", state(session, own))
                    .with("statement", clipped(session.statement()))
                    .withTime("transaction_started", session.transactionStart())
                    .withValue("snapshot_age", age == Activity.NO_SNAPSHOT ? null : age)
                    // A snapshot of the present keeps nothing from being purged.
                    .withValue("holds_oldest_snapshot", age == oldest && age > 0)
                    .withValue("blocked_by", firstBlocker(own));
        });
    }

    private static long snapshotAge(List<Activity> transactions) {
        return transactions.stream().mapToLong(Activity::snapshotAge).max().orElse(Activity.NO_SNAPSHOT);
    }

    private static @Nullable Long firstBlocker(List<Activity> own) {
        return own.stream()
                .flatMap(activity -> activity.blockers().stream())
                .filter(owner -> owner != Jobs.NO_SESSION)
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    private static String state(SessionState session, List<Activity> own) {
        if (own.stream().anyMatch(Activity::waiting)) {
            return "WAITING";
        }
        if (session.active()) {
            return "ACTIVE";
        }
        return own.isEmpty() && session.transactionStart() == null ? "IDLE" : "IDLE IN TRANSACTION";
    }

    private static @Nullable String clipped(@Nullable String statement) {
        if (statement == null || statement.length() <= MAX_STATEMENT_CHARS) {
            return statement;
        }
        boolean splitsPair = Character.isLowSurrogate(statement.charAt(MAX_STATEMENT_CHARS));
        return statement.substring(0, splitsPair ? MAX_STATEMENT_CHARS - 1 : MAX_STATEMENT_CHARS);
    }

    SystemView locks() {
        return SystemView.live("locks", "session_id:bigint kind object_name mode granted:boolean", this::lockRows);
    }

    private Stream<Facts> lockRows(Reading reading) {
        LockNames names = new LockNames(reading.dictionary(), instance.engine().catalog());
        List<Facts> rows = new ArrayList<>();
        for (Activity activity : instance.storage().transactions().activities()) {
            Function<Boolean, Facts> row = granted ->
                    new Facts().withUnlessZero("session_id", activity.owner()).withValue("granted", granted);
            activity.held().forEach(lock -> rows.add(describe(row.apply(true), lock, names)));
            if (activity.wanted() != null) {
                rows.add(describe(row.apply(false), activity.wanted(), names));
            } else if (activity.waiting()) {
                rows.add(row.apply(false).with("kind", "ROW"));
            }
        }
        return rows.stream();
    }

    private static Facts describe(Facts row, Activity.Lock lock, LockNames names) {
        LockNames.Named object = names.of(lock.object());
        return row.with("kind", object.kind())
                .with("object_name", object.name())
                .with("mode", lock.mode());
    }
}
