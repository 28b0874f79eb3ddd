package io.thermocline.catalog;

import io.thermocline.cold.Availability;
import io.thermocline.cold.SpaceAdmin;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.SpaceControl;
import io.thermocline.recovery.Storage;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.Absences;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.WhenLocked;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The tablespace statements. All but {@link #drop} commit by themselves, and may wait for transactions that have entered
 * the tablespace, so the caller must have no such transaction open. {@code poll} is run during waits and long work, and
 * throws to cancel. Directories are absolute paths. Asking for the state that a tablespace is in does no harm.
 */
public final class TablespaceAdmin {
    private final Catalog catalog;
    private final CatalogRows rows;
    private final Absences stores;
    private final SpaceControl spaces;
    private final SpaceAdmin files;

    TablespaceAdmin(Catalog catalog, CatalogRows rows, Storage storage) {
        this.catalog = catalog;
        this.rows = rows;
        this.stores = storage.transactions().absences();
        this.spaces = storage.spaces();
        this.files = spaces.files();
    }

    /** {@code maxBytes} may be {@link TablespaceDefinition#UNLIMITED}; {@code compressed} is COMPRESSION LZ4. */
    public OpenTablespace create(
            String name, StoreKind kind, long maxBytes, @Nullable String location, boolean compressed) {
        requireValidSize(maxBytes);
        if (kind == StoreKind.VOLATILE) {
            if (location != null || compressed) {
                throw new RefusedException(
                        SqlState.INVALID_DEFINITION,
                        "a volatile tablespace has no files, so it takes neither LOCATION nor COMPRESSION");
            }
            return catalog.add(name, kind, maxBytes, _ -> {});
        }
        Path chosen = location == null ? null : parse(location);
        return catalog.add(name, kind, maxBytes, space -> {
            Path directory = chosen == null ? files.standardDirectory(space) : chosen;
            spaces.requireSuitable(space, directory);
            files.create(space, directory, compressed);
        });
    }

    /** A size below what is in use only stops further growth. */
    public void setMaxBytes(OpenTablespace tablespace, long maxBytes, Runnable poll) {
        requireValidSize(maxBytes);
        administer(tablespace, poll, _ -> catalog.redefine(tablespace, tablespace.definition.withMaxBytes(maxBytes)));
    }

    public void rename(OpenTablespace tablespace, String name, Runnable poll) {
        requireNotMain(tablespace, "renamed");
        administer(tablespace, poll, _ -> catalog.rename(tablespace, name));
    }

    /** Waits for the tablespace's writers, if it is to become read only. */
    public void setReadOnly(OpenTablespace tablespace, boolean readOnly, Runnable poll) {
        administer(tablespace, poll, holder -> {
            if (readOnly) {
                holder.lockTable(tablespace.useLock(), TableLock.SHARE, WhenLocked.WAIT);
            }
            catalog.redefine(tablespace, tablespace.definition.withReadOnly(readOnly));
        });
    }

    /** If the disk fails it, the tablespace may be left offline without being so on record; ask again, either way. */
    public void takeOffline(OpenTablespace tablespace, Runnable poll) {
        requireNotMain(tablespace, "taken offline");
        requireFiles(tablespace, "be taken offline");
        administer(tablespace, poll, holder -> {
            // Released at once: from here on users are refused, and need not wait for the checkpoint to hear it.
            Txn.Savepoint unlocked = holder.savepoint();
            holder.lockTable(tablespace.useLock(), TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT);
            boolean wasOnline = tablespace.availability == Availability.ONLINE;
            tablespace.availability = Availability.OFFLINE;
            holder.rollbackTo(unlocked);
            try {
                spaces.close(tablespace.space());
                files.record(tablespace.space(), Availability.OFFLINE);
            } catch (StoreException e) {
                if (wasOnline) {
                    attempt(() -> open(tablespace, () -> {}), e);
                }
                throw e;
            }
        });
    }

    public void bringOnline(OpenTablespace tablespace, Runnable poll) {
        administer(tablespace, poll, _ -> {
            if (tablespace.availability == Availability.ONLINE) {
                return;
            }
            try {
                open(tablespace, poll);
            } catch (RuntimeException e) {
                attempt(() -> spaces.close(tablespace.space()), e);
                if (e instanceof RefusedException refusal && refusal.state() == SqlState.UNDEFINED_FILE) {
                    throw new RefusedException(
                            SqlState.UNDEFINED_FILE,
                            tablespace + " cannot come online: " + e.getMessage()
                                    + "; put its files back, use RENAME LOCATION, or DISCARD it");
                }
                throw e;
            }
        });
    }

    private void open(OpenTablespace tablespace, Runnable poll) {
        spaces.open(tablespace.space(), poll);
        tablespace.availability = Availability.ONLINE;
    }

    /** Tries to get back to the state before a failure. */
    private static void attempt(Runnable remedy, RuntimeException failure) {
        try {
            remedy.run();
        } catch (StoreException e) {
            failure.addSuppressed(e);
        }
    }

    public void discard(OpenTablespace tablespace, Runnable poll) {
        requireNotMain(tablespace, "discarded");
        requireFiles(tablespace, "be discarded");
        administer(tablespace, poll, _ -> {
            requireClosed(tablespace, "DISCARD");
            files.record(tablespace.space(), Availability.DISCARDED);
            tablespace.availability = Availability.DISCARDED;
            spaces.abandon(tablespace.space());
        });
    }

    public void addLocation(OpenTablespace tablespace, String directory, Runnable poll) {
        requireFiles(tablespace, "have a location");
        Path path = parse(directory);
        administer(tablespace, poll, _ -> {
            tablespace.requireOnline();
            spaces.requireSuitable(tablespace.space(), path);
            files.addDirectory(tablespace.space(), path);
        });
    }

    /** Moves the pages to the other locations while transactions go on. If that is cut short, the location stays. */
    public void dropLocation(OpenTablespace tablespace, String directory, Runnable poll) {
        requireFiles(tablespace, "have a location");
        administer(tablespace, poll, _ -> {
            tablespace.requireOnline();
            Path path = location(tablespace, directory);
            if (tablespace.locations().size() == 1) {
                throw new RefusedException(
                        SqlState.NOT_IN_PREREQUISITE_STATE,
                        path + " is the last location of " + tablespace + "; add another first");
            }
            spaces.dropDirectory(tablespace.space(), path, poll);
        });
    }

    public void renameLocation(OpenTablespace tablespace, String from, String to, Runnable poll) {
        requireFiles(tablespace, "have a location");
        Path target = parse(to);
        administer(tablespace, poll, _ -> {
            requireClosed(tablespace, "RENAME LOCATION");
            Path source = location(tablespace, from);
            spaces.requireSuitable(tablespace.space(), target);
            try {
                files.renameDirectory(tablespace.space(), source, target, poll);
            } catch (RefusedException e) {
                throw e.state() == SqlState.UNDEFINED_FILE
                        ? new RefusedException(
                                e.state(),
                                tablespace + " is not in " + target + ": " + e.getMessage()
                                        + "; move all its files there first")
                        : e;
            }
        });
    }

    /** The first step of DROP: waits for the tablespace's users, and keeps new ones out until the transaction ends. */
    public void lockToDrop(Txn transaction, OpenTablespace tablespace) {
        requireNotMain(tablespace, "dropped");
        transaction.lockTable(tablespace.administratorLock(), TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT);
        transaction.lockTable(tablespace.useLock(), TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT);
        tablespace.requireExisting();
    }

    /**
     * Drops the tablespace if the transaction commits; that commit then deletes the files. The transaction must have
     * dropped SQL's stores in it already, or this refuses (2BP01). {@code includingContents} drops the Java API's tables.
     */
    public void drop(Txn transaction, OpenTablespace tablespace, boolean includingContents) {
        lockToDrop(transaction, tablespace);
        List<OpenTable> contents = catalog.tables().stream()
                .filter(table -> table.locations().stream()
                        .anyMatch(location -> location.tablespace().equals(tablespace)))
                .toList();
        contents.forEach(table -> requireDroppable(table, tablespace, includingContents));
        Txn.Savepoint start = transaction.savepoint();
        try {
            for (OpenTable table : contents) {
                tablespace.enterToDrop(transaction);
                table.locations().forEach(location -> transaction.dropStore(location.store()));
                rows.delete(transaction, CatalogRows.TABLE, table.name());
            }
            if (!stores.isEmpty(tablespace.space(), transaction)) {
                throw notEmpty(tablespace, "tables or indexes");
            }
            rows.delete(transaction, CatalogRows.TABLESPACE, tablespace.name());
        } catch (StoreException e) {
            attempt(() -> transaction.rollbackTo(start), e);
            throw e;
        }
        transaction.setSync(true);
        transaction.afterCommit(() -> catalog.forget(tablespace, contents));
    }

    private static void requireDroppable(OpenTable table, OpenTablespace tablespace, boolean includingContents) {
        if (!table.locations().stream()
                .allMatch(location -> location.tablespace().equals(tablespace))) {
            throw new RefusedException(
                    SqlState.DEPENDENT_OBJECTS_EXIST,
                    tablespace + " holds part of table \"" + table.name() + "\", which also lives elsewhere");
        }
        if (!includingContents) {
            throw notEmpty(tablespace, "table \"" + table.name() + "\"");
        }
    }

    private static RefusedException notEmpty(OpenTablespace tablespace, String what) {
        return new RefusedException(
                SqlState.DEPENDENT_OBJECTS_EXIST,
                tablespace + " is not empty: it holds " + what
                        + "; drop or move that first, or add INCLUDING CONTENTS");
    }

    /** Runs {@code work} as the tablespace's only administrator. It is given a transaction that serves to hold locks. */
    private void administer(OpenTablespace tablespace, Runnable poll, Consumer<Txn> work) {
        rows.transact(holder -> {
            holder.whileWaiting(poll);
            holder.lockTable(tablespace.administratorLock(), TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT);
            tablespace.requireExisting();
            tablespace.requireUndiscarded();
            work.accept(holder);
        });
    }

    /** Refuses unless the tablespace is offline. A failure may have left it half closed, which this makes good. */
    private void requireClosed(OpenTablespace tablespace, String statement) {
        if (tablespace.availability == Availability.ONLINE) {
            throw new RefusedException(
                    SqlState.NOT_IN_PREREQUISITE_STATE, tablespace + " is online; take it OFFLINE before " + statement);
        }
        spaces.close(tablespace.space());
    }

    private static void requireNotMain(OpenTablespace tablespace, String done) {
        if (tablespace.isMain()) {
            throw new RefusedException(
                    SqlState.INSUFFICIENT_PRIVILEGE, tablespace + " is built in, and cannot be " + done);
        }
    }

    private static void requireFiles(OpenTablespace tablespace, String action) {
        if (tablespace.definition.kind() == StoreKind.VOLATILE) {
            throw new RefusedException(
                    SqlState.WRONG_OBJECT_TYPE, tablespace + " is volatile: it has no files, and cannot " + action);
        }
    }

    private static void requireValidSize(long maxBytes) {
        if (maxBytes < Frames.PAGE_BYTES) {
            throw new RefusedException(
                    SqlState.INVALID_PARAMETER,
                    "a tablespace's maximum size must be at least " + Sizes.format(Frames.PAGE_BYTES));
        }
    }

    private static Path location(OpenTablespace tablespace, String directory) {
        Path path = parse(directory);
        if (!tablespace.locations().contains(path)) {
            throw new RefusedException(
                    SqlState.UNDEFINED_OBJECT,
                    tablespace + " has no location " + path + "; it has " + tablespace.locations());
        }
        return path;
    }

    private static Path parse(String directory) {
        try {
            Path path = Path.of(directory);
            if (!path.isAbsolute()) {
                throw new RefusedException(
                        SqlState.INVALID_DEFINITION,
                        "a tablespace's location must be an absolute path, and \"" + directory + "\" is not");
            }
            return path.normalize();
        } catch (InvalidPathException e) {
            throw new RefusedException(
                    SqlState.INVALID_NAME, "a tablespace's location is not a valid path: " + e.getReason());
        }
    }
}
