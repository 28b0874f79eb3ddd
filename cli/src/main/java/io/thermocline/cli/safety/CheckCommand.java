package io.thermocline.cli.safety;

import io.thermocline.cli.DatabaseOptions;
import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.cli.text.Display;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.check.Finding;
import io.thermocline.sql.check.Examination;
import io.thermocline.sql.spill.Spill;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code thermocline check}. */
@Command(
        name = "check",
        sortOptions = false,
        description = "Verify a database without changing it. Exits with 1 if it is damaged.")
public final class CheckCommand implements Callable<Integer> {
    private final Streams streams;

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Option(
            names = "--salvage",
            paramLabel = "TARGET",
            description = "Copy all that is readable into a new database, and list what is not.")
    @Nullable
    Path salvage;

    public CheckCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        List<Finding> findings = examine(database.existingDirectory());
        for (Finding finding : findings) {
            streams.out().write(Display.printable(finding.toString()) + "\n");
        }
        boolean isDamaged = findings.stream().anyMatch(Finding::isDamage);
        streams.out().append(verdict(isDamaged)).append('\n').flush();
        return isDamaged ? 1 : 0;
    }

    private List<Finding> examine(Path directory) throws IOException {
        Path scratch = Files.createTempDirectory("thermocline-check");
        Path file = scratch.resolve("overlay");
        scratch.toFile().deleteOnExit();
        file.toFile().deleteOnExit();
        try (Progress progress = Progress.on(streams)) {
            Examination examination = new Examination(
                    directory,
                    file,
                    Platform.local(),
                    Spill.withWorkMemory(Budget.of(database.memoryBytes())),
                    progress);
            return salvage == null
                    ? examination.check()
                    : examination.salvage(DatabaseOptions.named(salvage, "the name of TARGET"));
        } finally {
            Files.deleteIfExists(file);
            Files.delete(scratch);
        }
    }

    private String verdict(boolean isDamaged) {
        if (salvage != null) {
            return (isDamaged ? "All the rest is in " : "Nothing is lost. The copy is in ")
                    + Display.printable(salvage.toString()) + ".";
        }
        return isDamaged
                ? "The database is damaged. Restore a backup, or copy what is readable with --salvage."
                : "No damage found.";
    }
}
