package io.thermocline.cli.transfer;

import io.thermocline.cli.DatabaseOptions;
import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.cli.text.Display;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code thermocline import}. */
@Command(
        name = "import",
        sortOptions = false,
        description = {
            "Load a CSV or TSV file into a table, which is created if it is missing.",
            "Either all rows are loaded or none. Encoding, separator, header and the spelling of numbers and dates are"
                    + " detected."
        })
public final class ImportCommand implements Callable<Integer> {
    private final Streams streams;

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table's name, as in SQL.")
    String table = "";

    @Parameters(index = "2", paramLabel = "FILE", description = "The file, or - for standard input.")
    Path file = Streams.STANDARD;

    @Mixin
    ImportOptions options = new ImportOptions();

    public ImportCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        String summary;
        try (Progress progress = Progress.on(streams);
                SourceFile source = SourceFile.open(file, streams, options.encoding, progress);
                SqlDatabase opened = database.openOrCreate();
                Session session = opened.connect()) {
            summary = new Importer(session, source, options, progress).importInto(table);
        }
        streams.out().write(Display.printable(summary) + "\n");
        return 0;
    }
}
