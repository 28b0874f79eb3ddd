package io.thermocline.cli.safety;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.catalog.Engine;
import io.thermocline.cli.DatabaseOptions;
import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.cli.text.Display;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.backup.Restore;
import io.thermocline.recovery.backup.TimeRange;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code thermocline restore}. */
@Command(name = "restore", sortOptions = false, description = "Make a new database from a directory of backups.")
public final class RestoreCommand implements Callable<Integer> {
    private final Streams streams;

    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(index = "0", paramLabel = "TARGET", description = "The directory of backups.")
    Path target = Path.of("");

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DIR",
            description = "The new database's directory: missing or empty.")
    @Nullable
    Path directory;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            converter = Time.class,
            description =
                    "Restore the commits up to a time, such as '2026-03-14 09:30:00+01'. Default: the latest backup.")
    @Nullable
    Instant until;

    @Option(
            names = "--tablespace",
            paramLabel = "NAME=DIR",
            description = "Put a tablespace in a directory of its own. Default: within the new database's.")
    Map<String, Path> locations = new LinkedHashMap<>();

    @Option(names = "--list", description = "Only show the times that can be restored.")
    boolean list;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            defaultValue = "256M",
            converter = DatabaseOptions.Memory.class,
            description = "The memory budget. Default: ${DEFAULT-VALUE}.")
    long memoryBytes;

    public RestoreCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        if (list ? directory != null || until != null || !locations.isEmpty() : directory == null) {
            throw new ParameterException(
                    requireNonNull(spec).commandLine(),
                    list ? "--list takes only TARGET" : "Missing required parameter: 'DIR'");
        }
        Platform platform = Platform.local();
        Path backups = DatabaseOptions.named(target, "the name of TARGET");
        if (directory == null) {
            streams.out().write(reach(Restore.ranges(platform.disk(), backups)));
            return 0;
        }
        locations.replaceAll(
                (name, location) -> DatabaseOptions.named(location, "the name of the directory for " + name)
                        .toAbsolutePath()
                        .normalize());
        Restore.Restored restored;
        try (Progress progress = Progress.on(streams)) {
            restored = Engine.restore(
                    new Restore.Request(backups, DatabaseOptions.named(directory, "the name of DIR"), until, locations),
                    platform,
                    Budget.of(memoryBytes),
                    progress);
        }
        streams.out()
                .write("Restored " + Display.printable(directory.toString()) + " as of " + restored.time() + ".\n"
                        + reach(restored.ranges()));
        return 0;
    }

    static String reach(List<TimeRange> ranges) {
        return "The backups reach the times " + TimeRange.describe(ranges) + ".\n";
    }

    /** ISO 8601, or as SQL shows a timestamp. A time without an offset is in this machine's zone. */
    static final class Time implements ITypeConverter<Instant> {
        private static final DateTimeFormatter FORM = new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                .parseLenient()
                .optionalStart()
                .appendOffset("+HH:mm", "Z")
                .toFormatter(Locale.ROOT)
                .withResolverStyle(ResolverStyle.STRICT);

        @Override
        public Instant convert(String text) {
            try {
                TemporalAccessor parsed = FORM.parse(
                        text.strip().replaceFirst(" +", "T").replace(" ", "").replaceFirst("(?i)UTC$", "Z"));
                ZoneId zone = requireNonNullElse(parsed.query(TemporalQueries.offset()), ZoneId.systemDefault());
                return LocalDateTime.from(parsed).atZone(zone).toInstant();
            } catch (DateTimeException e) {
                throw new TypeConversionException(
                        "'" + Display.printable(text) + "' is not a time such as '2026-03-14 09:30:00+01'");
            }
        }
    }
}
