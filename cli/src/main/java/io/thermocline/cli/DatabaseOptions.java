package io.thermocline.cli;

import io.thermocline.io.Sizes;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.Budget;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The arguments of every command that opens a database. */
public final class DatabaseOptions {
    @Parameters(index = "0", paramLabel = "DIR", description = "The database's directory.")
    Path directory = Path.of("");

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            defaultValue = "256M",
            converter = Memory.class,
            description = "The memory budget. Default: ${DEFAULT-VALUE}.")
    long memoryBytes;

    public SqlDatabase openOrCreate() {
        if (directory.toString().isEmpty()) {
            throw new CommandException("the name of the database's directory is empty");
        }
        return SqlDatabase.open(directory, memoryBytes);
    }

    public SqlDatabase openExisting() throws IOException {
        if (Files.isDirectory(directory)) {
            try (Stream<Path> files = Files.list(directory)) {
                if (files.findAny().isPresent()) {
                    return openOrCreate();
                }
            }
        }
        throw new CommandException("there is no database in " + directory);
    }

    static final class Memory implements ITypeConverter<Long> {
        @Override
        public Long convert(String size) {
            try {
                long bytes = Sizes.parse(size);
                Budget.requireValid(bytes);
                return bytes;
            } catch (StoreException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }
}
