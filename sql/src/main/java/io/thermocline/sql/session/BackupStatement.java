package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import io.thermocline.recovery.backup.Backups;
import io.thermocline.recovery.backup.Monitor;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.syntax.Command;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** {@code BACKUP TO}. It copies what is committed, and is no part of the session's transaction. */
record BackupStatement(Session session, Jobs.Job job) implements Monitor {
    static void run(Command.Backup statement, Session session) {
        session.transaction.requireUsable();
        Path target = directoryOf(statement);
        int keep = statement.keep() == null ? Backups.KEEP_ALL : Math.clamp(statement.keep(), 0, Backups.KEEP_ALL);
        try (Jobs.Job job = session.database.jobs.of(session.id()).start("backup", statement.directory(), 0)) {
            session.database.engine.backup(target, keep, new BackupStatement(session, job));
        }
    }

    private static Path directoryOf(Command.Backup statement) {
        if (statement.directory().isBlank()) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "the name of the backup's directory is empty");
        }
        try {
            return Path.of(statement.directory());
        } catch (InvalidPathException e) {
            throw new SqlException(
                    SqlState.INVALID_PARAMETER, "the backup's directory is no valid path: " + e.getMessage());
        }
    }

    @Override
    public void phase(String name, long totalBytes) {
        session.checkCancelled();
        job.phase(name, totalBytes);
    }

    @Override
    public void advance(long bytes) {
        session.checkCancelled();
        job.advance(bytes);
    }

    @Override
    public void notice(String message) {
        session.notice(message);
    }
}
