package io.thermocline.sql.system;

import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.log.Counters;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.admin.SystemSetting;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.VirtualTable.Reading;
import io.thermocline.transaction.TransactionManager;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The views of {@code sys} that show the engine's own state. */
final class EngineViews {
    private final Instance instance;
    private final Storage storage;

    EngineViews(Instance instance) {
        this.instance = instance;
        this.storage = instance.storage();
    }

    SystemView tablespaces() {
        return SystemView.live(
                "tablespaces",
                """
                name kind state used_bytes:bigint max_bytes:bigint hot_bytes:bigint file_bytes:bigint compression
                locations:texts problem
                """,
                _ -> instance.engine().catalog().tablespaces().stream().map(EngineViews::describe));
    }

    private static Facts describe(OpenTablespace tablespace) {
        TablespaceDefinition definition = tablespace.definition();
        return new Facts()
                .with("name", definition.name())
                .with("kind", definition.kind())
                .with("state", tablespace.state())
                .with("used_bytes", tablespace.usedBytes())
                .withValue(
                        "max_bytes",
                        definition.maxBytes() == TablespaceDefinition.UNLIMITED ? null : definition.maxBytes())
                .withLazy("hot_bytes", tablespace::hotBytes)
                .with("file_bytes", tablespace.fileBytes())
                .with("compression", tablespace.isCompressed() ? "LZ4" : "NONE")
                .withValue(
                        "locations",
                        tablespace.locations().stream().map(Path::toString).toList())
                .with("problem", tablespace.problem());
    }

    SystemView bufferPool() {
        return SystemView.live("buffer_pool", """
            memory_bytes:bigint pool_bytes:bigint used_bytes:bigint resident_bytes:bigint max_resident_bytes:bigint
            work_bytes:bigint max_work_bytes:bigint page_reads:bigint evictions:bigint direct_io:boolean
            """, _ -> Stream.of(poolFacts()));
    }

    private Facts poolFacts() {
        BufferPool pool = storage.pool();
        Budget budget = storage.budget();
        int frames = pool.frames().capacity();
        return new Facts()
                .with("memory_bytes", budget.totalBytes())
                .withPages("pool_bytes", frames)
                .withPages("used_bytes", Math.min(frames, pool.resident()))
                .withPages("resident_bytes", storage.transactions().stores().memoryPages())
                .with("max_resident_bytes", budget.memoryTablespaceBytes())
                .with("work_bytes", instance.spill().lentBytes())
                .with("max_work_bytes", budget.workBytes())
                .with("page_reads", storage.pages().counters().pageReads())
                .with("evictions", pool.evictions())
                .withValue("direct_io", storage.usesDirectIo());
    }

    SystemView tiering() {
        return SystemView.live("tiering", """
            hot_bytes:bigint target_bytes:bigint lookups:bigint misses:bigint promotions:bigint demotions:bigint
            """, _ -> Stream.of(tierFacts()));
    }

    private Facts tierFacts() {
        TransactionManager.Counters counters = storage.transactions().counters();
        return new Facts()
                .withPages("hot_bytes", storage.pool().resident(Residency.HOT))
                .withPages("target_bytes", storage.transactions().tier().targetFrames())
                .with("lookups", counters.lookups())
                .with("misses", counters.lookupsFromDisk())
                .with("promotions", counters.promotions())
                .with("demotions", counters.demotions());
    }

    SystemView log() {
        return SystemView.live("log", """
            end_position:bigint confirmed_position:bigint written_bytes:bigint syncs:bigint file_bytes:bigint
            undo_bytes:bigint
            """, _ -> Stream.of(logFacts()));
    }

    private Facts logFacts() {
        Counters counters = storage.log().counters();
        // In this order, so that the end is never the smaller.
        return new Facts()
                .with("confirmed_position", storage.log().confirmedPosition())
                .with("end_position", storage.log().endPosition())
                .with("written_bytes", counters.bytesWritten())
                .with("syncs", counters.syncs())
                .with("file_bytes", counters.fileBytes())
                .withPages("undo_bytes", storage.transactions().counters().undoPages());
    }

    SystemView checkpoints() {
        return SystemView.live(
                "checkpoints",
                """
                completed:bigint last_started:timestamptz last_finished:timestamptz log_position:bigint
                """,
                _ -> Stream.of(storage.checkpointStatus())
                        .map(status -> new Facts()
                                .with("completed", status.completed())
                                .withTime("last_started", status.started())
                                .withTime("last_finished", status.finished())
                                .with("log_position", status.logPosition())));
    }

    SystemView backups() {
        return SystemView.live(
                "backups",
                "target last_backup:timestamptz log_state log_bytes:bigint",
                _ -> storage.backups().targets().stream()
                        .map(target -> new Facts()
                                .with("target", target.target())
                                .withTime("last_backup", target.lastBackup())
                                .with("log_state", target.log())
                                .withValue("log_bytes", target.logBytes())));
    }

    SystemView jobs() {
        return SystemView.live(
                "jobs",
                """
                id:bigint session_id:bigint kind object_name phase done:bigint total:bigint started:timestamptz
                """,
                _ -> instance.jobs().list().stream()
                        .map(job -> new Facts()
                                .with("id", job.id())
                                .withUnlessZero("session_id", job.sessionId())
                                .with("kind", job.kind())
                                .with("object_name", job.object())
                                .with("phase", job.phase())
                                .with("done", job.done())
                                .withUnlessZero("total", job.total())
                                .withTime("started", job.started())));
    }

    SystemView settings() {
        return SystemView.live("settings", "name setting scope", EngineViews::settingsOf);
    }

    private static Stream<Facts> settingsOf(Reading reading) {
        return ((SessionEnvironment) reading.environment())
                .settings().entrySet().stream()
                        .map(setting -> new Facts()
                                .with("name", setting.getKey())
                                .with("setting", setting.getValue())
                                .with("scope", SystemSetting.find(setting.getKey()) != null ? "SYSTEM" : "SESSION"));
    }
}
