package io.thermocline.recovery.backup;

import io.thermocline.cold.ControlStore;
import io.thermocline.io.Sizes;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a database remembers of its backups: one value of the control store.
 *
 * <pre>
 * ledger  long log limit | list of short spaces | list of long backup ids | list of targets
 * target  long id | text path | long backup id | long time | long keep from
 * </pre>
 *
 * @param logLimitBytes 0 if no log is kept
 * @param spaces those that any backup has seen
 * @param backupIds of the latest backups to any target, entered before the target lists them
 * @param targets the one that was used longest ago comes first
 */
record Ledger(long logLimitBytes, List<Integer> spaces, List<Long> backupIds, List<Known> targets) {
    static final long DEFAULT_LOG_LIMIT_BYTES = Sizes.GIB;

    private static final int MAX_TARGETS = 64;
    private static final int MAX_BACKUP_IDS = 1024;

    /** A target with its latest backup, and where the next one will need the log from. */
    record Known(long id, String path, long backupId, long timeMillis, long keepFrom) {
        /** For the time, until a first backup is known to be complete. */
        static final long NEVER = Long.MIN_VALUE;

        /** For {@code keepFrom}. */
        static final long NOT_KEPT = -1;

        Known keepingFrom(long position) {
            return new Known(id, path, backupId, timeMillis, position);
        }

        private void write(DataOutputStream out) throws IOException {
            out.writeLong(id);
            out.writeUTF(path);
            out.writeLong(backupId);
            out.writeLong(timeMillis);
            out.writeLong(keepFrom);
        }

        private static Known read(DataInputStream in) throws IOException {
            return new Known(in.readLong(), in.readUTF(), in.readLong(), in.readLong(), in.readLong());
        }
    }

    boolean knows(long backupId) {
        return backupIds.contains(backupId) || targets.stream().anyMatch(target -> target.backupId == backupId);
    }

    Ledger withLimit(long bytes) {
        List<Known> changed = targets.stream()
                .map(target -> bytes == 0 ? target.keepingFrom(Known.NOT_KEPT) : target)
                .toList();
        return new Ledger(bytes, spaces, backupIds, changed);
    }

    Ledger withBackup(long id, List<Integer> seen) {
        List<Integer> all =
                Stream.concat(spaces.stream(), seen.stream()).distinct().toList();
        return new Ledger(logLimitBytes, all, appended(backupIds, id, MAX_BACKUP_IDS), targets);
    }

    /** Another target that had the same path has been deleted or swapped, and is forgotten. */
    Ledger with(Known target) {
        List<Known> others = targets.stream()
                .filter(other -> other.id != target.id && !other.path.equals(target.path))
                .toList();
        Known entry = logLimitBytes == 0 ? target.keepingFrom(Known.NOT_KEPT) : target;
        return new Ledger(logLimitBytes, spaces, backupIds, appended(others, entry, MAX_TARGETS));
    }

    private static <T> List<T> appended(List<T> list, T last, int maxSize) {
        return Stream.concat(list.stream(), Stream.of(last))
                .skip(Math.max(0, list.size() + 1 - maxSize))
                .toList();
    }

    void save(ControlStore control) {
        byte[] bytes = Fields.encode(this, Ledger::write);
        control.commit(changes -> changes.put(ControlStore.BACKUPS, bytes));
    }

    private void write(DataOutputStream out) throws IOException {
        out.writeLong(logLimitBytes);
        Fields.writeList(spaces, out, (space, _) -> out.writeShort(space));
        Fields.writeList(backupIds, out, (id, _) -> out.writeLong(id));
        Fields.writeList(targets, out, Known::write);
    }

    static Ledger load(ControlStore control) {
        byte[] bytes = control.get(ControlStore.BACKUPS);
        return bytes == null
                ? new Ledger(DEFAULT_LOG_LIMIT_BYTES, List.of(), List.of(), List.of())
                : Fields.decode(bytes, control.path(), Ledger::read);
    }

    private static Ledger read(DataInputStream in) throws IOException {
        return new Ledger(
                in.readLong(),
                Fields.readList(in, DataInputStream::readUnsignedShort),
                Fields.readList(in, DataInputStream::readLong),
                Fields.readList(in, Known::read));
    }
}
