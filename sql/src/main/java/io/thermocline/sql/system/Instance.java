package io.thermocline.sql.system;

import io.thermocline.catalog.Engine;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.admin.AdvisoryLocks;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.spill.Spill;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The running database that the views of {@code sys} describe. */
public record Instance(
        Engine engine,
        Spill spill,
        Jobs jobs,
        AdvisoryLocks advisoryLocks,
        Instant start,
        Supplier<List<SessionState>> sessions) {
    /**
     * A session as another thread finds it.
     *
     * @param statement the one that is running, or else the last
     * @param transactionStart null outside a transaction
     */
    public record SessionState(
            long id,
            long roleId,
            @Nullable String address,
            Instant start,
            String applicationName,
            boolean active,
            @Nullable String statement,
            @Nullable Instant transactionStart) {
        SessionState masked() {
            return new SessionState(
                    id, roleId, null, start, applicationName, active, "<insufficient privilege>", transactionStart);
        }
    }

    /** The statements and addresses of other roles' sessions are for administrators only. */
    public List<SessionState> sessionsSeenBy(SessionEnvironment reader) {
        return sessions.get().stream()
                .map(each -> each.id == reader.sessionId()
                                || each.roleId == reader.authority().roleId()
                                || reader.authority().isAdministrator()
                        ? each
                        : each.masked())
                .toList();
    }

    public long bytesOf(List<Integer> stores) {
        return Usage.of(storage().transactions().stores(), stores).bytes();
    }

    public long estimateRows(List<PartitionDef> partitions) {
        return partitions.stream().mapToLong(new RowCounter(this)::estimate).sum();
    }

    /** By page space. */
    public Map<Integer, String> tablespaceNames() {
        Map<Integer, String> names = new HashMap<>();
        engine.catalog().tablespaces().forEach(tablespace -> names.put(tablespace.space(), tablespace.name()));
        return names;
    }

    Storage storage() {
        return engine.storage();
    }
}
