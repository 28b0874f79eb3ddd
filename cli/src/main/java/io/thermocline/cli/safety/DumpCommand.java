package io.thermocline.cli.safety;

import io.thermocline.cli.DatabaseOptions;
import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.cli.transfer.TargetFile;
import io.thermocline.recovery.Platform;
import io.thermocline.sql.dump.Dump;
import io.thermocline.sql.dump.Script;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jline.terminal.spi.SystemStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code thermocline dump}. */
@Command(name = "dump", sortOptions = false, description = "Write an SQL script that rebuilds a database.")
public final class DumpCommand implements Callable<Integer> {
    private final Streams streams;

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The file, which is replaced. Default: standard output.")
    Path file = Streams.STANDARD;

    @Option(names = "--keep-locations", description = "Give tablespaces the directories that they have now.")
    boolean keepsLocations;

    public DumpCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        Path directory = database.existingDirectory();
        if (file.equals(Streams.STANDARD)) {
            dump(directory, streams.out(), !streams.isTerminal().test(SystemStream.Output));
        } else {
            try (TargetFile target = TargetFile.create(file)) {
                dump(directory, target.writer(), true);
                target.complete();
            }
        }
        return 0;
    }

    private void dump(Path directory, Writer out, boolean mayShowBar) throws IOException {
        try (Progress progress = new Progress(
                        streams, mayShowBar && streams.isTerminal().test(SystemStream.Error), System::nanoTime);
                SqlDatabase opened = SqlDatabase.open(
                        directory, database.memoryBytes(), Platform.local().idle())) {
            Dump.write(opened, new Script(out, progress::note), keepsLocations, progress);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}
