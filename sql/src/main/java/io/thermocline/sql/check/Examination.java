package io.thermocline.sql.check;

import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.Engine;
import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.ClosedDatabase;
import io.thermocline.recovery.Homes;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Remains;
import io.thermocline.recovery.Storage;
import io.thermocline.recovery.check.Finding;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * The check and the salvage of a database that is not open. Neither changes it.
 *
 * @param scratchFile takes what recovering it writes, and is deleted again
 */
public record Examination(Path directory, Path scratchFile, Platform platform, Budget budget, Meter meter) {
    private static final String REMAINS = "salvaging";

    public List<Finding> check() {
        Findings findings = new Findings();
        try (ClosedDatabase files = new ClosedDatabase(directory, scratchFile, platform, findings)) {
            files.checkPages(findings, meter);
            checkContents(files, findings);
        } catch (DamageException e) {
            findings.damage(Subject.CONTROL, e);
        }
        return findings.list();
    }

    private void checkContents(ClosedDatabase files, Findings findings) {
        try (SqlDatabase database = SqlDatabase.open(files.directory(), budget, files.overlay())) {
            Inspector.run(database, inspector -> {
                DatabaseCheck check = new DatabaseCheck(inspector, findings, meter);
                check.tryPurge();
                check.checkContents();
                check.checkTablespaces();
            });
        } catch (SqlException e) {
            // The rest are about this machine: its memory, or the room for the scratch file.
            if (e.state().code().matches("(53|54|0A).*")) {
                throw e;
            }
            findings.damage(Subject.DATABASE, "it does not open, so its rows were not checked: " + e.getMessage());
        }
    }

    /**
     * Copies what is readable into a new database, and returns the damage and the losses.
     *
     * @throws DamageException if not even the last checkpoint's record is readable
     */
    public List<Finding> salvage(Path target) {
        Disk disk = platform.disk();
        Homes.requireEmpty(disk, target.toAbsolutePath(), Set.of());
        Homes.requireOutsideDatabases(disk, target.toAbsolutePath());
        Findings findings = new Findings();
        Path interim = target.toAbsolutePath().resolve(REMAINS);
        try (ClosedDatabase files = new ClosedDatabase(directory, scratchFile, platform, findings);
                SqlDatabase fresh = SqlDatabase.open(target, budget, platform.idle());
                Session session = fresh.connect();
                Remains remains = new Remains(files, interim, platform, budget, findings, meter);
                SqlDatabase source = openRemains(interim)) {
            Inspector.schemasOf(source).replaceLostSchemas();
            Inspector.run(
                    source, inspector -> new Salvage(inspector, fresh, session, findings).run(remains.gaps(), meter));
        }
        return findings.list();
    }

    private SqlDatabase openRemains(Path remains) {
        try (Storage storage = new Storage(remains, platform.idle(), budget, Engine.DEFAULT_UNDO_LIMIT_BYTES)) {
            Catalog.replaceLostTablespaces(storage);
        }
        return SqlDatabase.open(remains, budget, platform.idle());
    }
}
