package io.thermocline.cli.safety;

import io.thermocline.catalog.Engine;
import io.thermocline.cli.DatabaseOptions;
import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.cli.text.Display;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.backup.Backups;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code thermocline backup}. */
@Command(
        name = "backup",
        sortOptions = false,
        description = "Add a backup to a directory. For a database that is running, use SQL's BACKUP TO.")
public final class BackupCommand implements Callable<Integer> {
    private final Streams streams;

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            description = "The directory of backups, which is created if need be.")
    Path target = Path.of("");

    @Option(names = "--keep", paramLabel = "N", description = "Delete all but the newest N backups there.")
    int keep = Backups.KEEP_ALL;

    public BackupCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        Path directory = database.existingDirectory();
        Path backups = DatabaseOptions.named(target, "the name of TARGET");
        Backups.Made made;
        try (Progress progress = Progress.on(streams);
                Engine engine = new Engine(
                        directory,
                        Platform.local(),
                        Budget.of(database.memoryBytes()),
                        Engine.DEFAULT_UNDO_LIMIT_BYTES)) {
            made = engine.backup(backups, keep, progress);
        }
        streams.out()
                .write("Made backup " + made.number() + " in " + Display.printable(target.toString()) + ", and copied "
                        + Display.count(made.copiedBytes(), "byte") + " for it.\n"
                        + RestoreCommand.reach(made.ranges()));
        return 0;
    }
}
