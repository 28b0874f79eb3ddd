package io.thermocline.sql.reshape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.SimulatedDisk;
import io.thermocline.sql.ddl.Bench;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.session.Inspector;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What statements leave behind when the disk fails them, in a database that is not restarted. */
class FailedDiskTest {
    private final Bench bench = new Bench();

    @BeforeEach
    void create() {
        bench.run(
                "CREATE TABLESPACE s; CREATE TABLE t (id int PRIMARY KEY, v int) TABLESPACE s; INSERT INTO t VALUES (1, 1)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ALTER TABLE t SET TABLESPACE main",
                "CREATE INDEX unfinished ON t (v)",
                "ALTER TABLE t ADD w int"
            })
    void theNextStatementRemovesWhatAnOnlineOneCouldNot(String statement) {
        abandonOperations();
        bench.run(statement);
        assertTidy();
    }

    @Test
    void soDoesTheBackground() {
        abandonOperations();
        bench.scheduler.step(PurgeJob.NAME);
        assertTidy();
    }

    @Test
    void aDefinitionWhoseSyncFailsShowsAsItsRowsDo() {
        bench.run("CHECKPOINT");
        bench.disk.failOnceAfter(0, SimulatedDisk.Step.SYNC);
        assertThat(bench.failure("DROP TABLESPACE s INCLUDING CONTENTS")).isEqualTo("58030");
        assertThat(bench.run("SELECT name FROM sys.tablespaces UNION ALL SELECT table_name FROM sys.partitions"))
                .containsExactly("main");
        assertThatThrownBy(bench::close).hasMessageContaining("reopen");
    }

    private void abandonOperations() {
        Inspector.run(
                bench.database(),
                db -> db.schema().amend(db.transaction(), bench.table("t").id(), (transaction, table) -> {
                    PartitionDef source = table.layout().partitions().getFirst();
                    IndexDef index = new IndexDef(
                            db.schema().newId(),
                            table.schemaId(),
                            "unfinished",
                            table.id(),
                            IndexDef.Role.PLAIN,
                            List.of(new IndexDef.Part(1, false, false)),
                            IndexDef.Placement.unbuilt(0, false).withProgress(0, false),
                            null);
                    Layout.Reshaping move = new Layout.Reshaping(
                            Set.of(source.id()),
                            List.of(source.successor(db.schema().newId(), source.bounds(), 1)));
                    return db.tables()
                            .withStores(
                                    transaction,
                                    table.withIndex(index)
                                            .withLayout(table.layout().withReshaping(move)));
                }));
    }

    private void assertTidy() {
        assertThat(bench.table("t").layout().reshaping()).isNull();
        assertThat(bench.table("t").indexes())
                .allMatch(index -> index.placement().ready());
        assertThat(bench.run("SELECT v FROM t")).containsExactly("1");
        bench.assertNoStoreLeaked();
        bench.close();
    }
}
