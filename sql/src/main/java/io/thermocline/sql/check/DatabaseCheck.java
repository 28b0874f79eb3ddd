package io.thermocline.sql.check;

import io.thermocline.catalog.OpenTable;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.Storage;
import io.thermocline.recovery.check.Finding;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.PageCheck;
import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreAudit;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Checks an open database in which no transaction is open, and none begins meanwhile. */
public final class DatabaseCheck {
    private final Inspector inspector;
    private final Storage storage;
    private final Findings findings;
    private final Meter meter;

    /** What has been found so far is all that is wrong with the pages. */
    DatabaseCheck(Inspector inspector, Findings findings, Meter meter) {
        this.inspector = inspector;
        this.storage = inspector.engine().storage();
        this.findings = findings;
        this.meter = meter;
    }

    /**
     * Returns the damage: nothing, if the database is sound. It first purges all garbage and makes a checkpoint, so the
     * disk must work. Tablespaces that are offline have only their pages checked.
     */
    public static List<Finding> damageIn(SqlDatabase database) {
        Findings findings = new Findings();
        Inspector.run(database, inspector -> {
            DatabaseCheck check = new DatabaseCheck(inspector, findings, Meter.NONE);
            check.purge();
            PageCheck.run(check.storage, findings, Meter.NONE);
            check.checkContents();
        });
        return findings.list().stream().filter(Finding::isDamage).toList();
    }

    void purge() {
        boolean more = true;
        while (more) {
            storage.throttle();
            more = storage.transactions().purge();
        }
    }

    void tryPurge() {
        attempt(Subject.UNDO, this::purge);
    }

    void checkTablespaces() {
        for (OpenTablespace tablespace : inspector.engine().catalog().tablespaces()) {
            Subject subject = new Subject.OfSpace(tablespace.space());
            if (tablespace.problem() != null) {
                findings.damage(subject, "it is offline because " + tablespace.problem());
            } else if (tablespace.state() == TablespaceState.OFFLINE
                    || tablespace.state() == TablespaceState.DISCARDED) {
                findings.note(
                        subject,
                        "it is " + tablespace.state().name().toLowerCase(Locale.ROOT)
                                + ", so its rows were not checked");
            }
        }
    }

    void checkContents() {
        List<Store> stores = StoreAudit.lastingStores(storage.transactions());
        // Were undo lost, garbage would be left everywhere; and with definitions lost, stores without a name.
        boolean systemIsSound = !findings.hasDamage(Subject.UNDO)
                && !findings.hasDamage(Subject.BACKLOG)
                && !findings.hasDamage(
                        new Subject.OfStore(storage.catalogStore().id()));
        new StoreNames(inspector, findings).giveAll();
        Readability readability = new Readability(stores, findings);
        meter.start("Rows", 2 * stores.stream().mapToLong(Store::pages).sum());

        inspector.engine().catalog().tables().forEach(table -> checkKeys(table, readability));
        inspector.definitions().forEach(table -> new TableCheck(inspector, table, readability, findings, meter).run());
        for (Store store : stores) {
            Subject subject = new Subject.OfStore(store.id());
            if (systemIsSound && !findings.isNamed(subject)) {
                findings.damage(subject, "no table or index has it, and it takes " + store.pages() + " pages");
            }
            if (systemIsSound && readability.isSound(store.id())) {
                attempt(
                        subject,
                        () -> StoreAudit.checkGarbage(
                                storage.transactions(),
                                storage.pool(),
                                store,
                                message -> findings.damage(subject, message)));
            }
            meter.advance(store.pages());
        }
    }

    /** A table of the key-value API has one rule: each key lies in the partition that takes it. */
    private void checkKeys(OpenTable table, Readability readability) {
        for (OpenTable.Location location : table.locations()) {
            Store store = location.store();
            Subject subject = new Subject.OfStore(store.id());
            if (readability.isSound(store.id())) {
                attempt(subject, () -> {
                    for (RangeCursor rows = inspector.view().scan(store, null, null, false); rows.next(); ) {
                        if (!location.equals(table.find(rows.key()))) {
                            findings.damage(
                                    subject,
                                    "the key 0x" + HexFormat.of().formatHex(rows.key()) + " is out of its bounds");
                        }
                    }
                });
            }
            meter.advance(store.pages());
        }
    }

    private void attempt(Subject subject, Runnable check) {
        try {
            check.run();
        } catch (StoreException e) {
            findings.damage(subject, e);
        }
    }
}
