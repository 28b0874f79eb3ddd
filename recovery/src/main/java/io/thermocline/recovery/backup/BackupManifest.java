package io.thermocline.recovery.backup;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Whose a target is, and which backups it has, oldest first.
 *
 * <pre>
 * manifest  2 longs database id | long timeline | long target id | list of backups
 * backup    int number | long id | long since | long time | byte continues
 * </pre>
 */
record BackupManifest(UUID databaseId, long timeline, long targetId, List<Entry> backups) {
    /**
     * One backup. Times are milliseconds since 1970.
     *
     * @param id random, so that a database can tell its backups from those of a copy of it
     * @param since from when the database was as this backup has it: the time of its last commit, if that is known
     * @param time when it reached the end of the log
     * @param continues whether it has all the log since the end of the backup before it
     */
    record Entry(int number, long id, long since, long time, boolean continues) {
        private void write(DataOutputStream out) throws IOException {
            out.writeInt(number);
            out.writeLong(id);
            out.writeLong(since);
            out.writeLong(time);
            out.writeBoolean(continues);
        }

        private static Entry read(DataInputStream in) throws IOException {
            Entry entry = new Entry(in.readInt(), in.readLong(), in.readLong(), in.readLong(), in.readBoolean());
            Fields.require(entry.number > 0 && entry.number < Integer.MAX_VALUE, "a backup's number is out of range");
            Fields.require(entry.since <= entry.time, "a backup ends before it begins");
            return entry;
        }
    }

    int nextNumber() {
        return backups.isEmpty() ? 1 : backups.getLast().number() + 1;
    }

    /** Adds a backup, and forgets all but the newest {@code keep}. */
    BackupManifest with(Entry backup, int keep) {
        List<Entry> kept = Stream.concat(backups.stream(), Stream.of(backup))
                .skip(Math.max(0, backups.size() + 1 - keep))
                .toList();
        return new BackupManifest(databaseId, timeline, targetId, kept);
    }

    byte[] encode() {
        return Envelope.MANIFEST.seal(Fields.encode(this, BackupManifest::write));
    }

    private void write(DataOutputStream out) throws IOException {
        out.writeLong(databaseId.getMostSignificantBits());
        out.writeLong(databaseId.getLeastSignificantBits());
        out.writeLong(timeline);
        out.writeLong(targetId);
        Fields.writeList(backups, out, Entry::write);
    }

    static BackupManifest decode(byte[] bytes, Path file) {
        return Fields.decode(Envelope.MANIFEST.open(bytes, file), file, BackupManifest::read);
    }

    private static BackupManifest read(DataInputStream in) throws IOException {
        BackupManifest manifest = new BackupManifest(
                new UUID(in.readLong(), in.readLong()), in.readLong(), in.readLong(), Fields.readList(in, Entry::read));
        for (int i = 1; i < manifest.backups.size(); i++) {
            Fields.require(
                    manifest.backups.get(i).number == manifest.backups.get(i - 1).number + 1,
                    "its backups are out of order");
        }
        return manifest;
    }
}
