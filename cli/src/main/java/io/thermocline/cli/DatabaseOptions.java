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

    public Path directory() {
        return named(directory, "the name of the database's directory");
    }

    /** Refuses an empty path, which would mean the working directory, and is more likely a variable that was not set. */
    public static Path named(Path path, String what) {
        if (path.toString().isEmpty()) {
            throw new CommandException(what + " is empty");
        }
        return path;
    }

    /** Refuses a directory in which opening would create a database. */
    public Path existingDirectory() throws IOException {
        if (Files.isDirectory(directory())) {
            try (Stream<Path> files = Files.list(directory)) {
                if (files.findAny().isPresent()) {
                    return directory;
                }
            }
        }
        throw new CommandException("there is no database in " + directory);
    }

    public long memoryBytes() {
        return memoryBytes;
    }

    public SqlDatabase openOrCreate() {
        return SqlDatabase.open(directory(), memoryBytes);
    }

    public SqlDatabase openExisting() throws IOException {
        return SqlDatabase.open(existingDirectory(), memoryBytes);
    }

    /** Reads a memory budget. */
    public static final class Memory implements ITypeConverter<Long> {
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
