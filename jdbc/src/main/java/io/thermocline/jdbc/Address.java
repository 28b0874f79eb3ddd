package io.thermocline.jdbc;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.Budget;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a URL and its properties ask for.
 *
 * @param memoryBytes empty if any budget will do
 */
record Address(Place place, OptionalLong memoryBytes, boolean sync) {
    static final String PREFIX = "jdbc:thermocline:";
    static final String MEMORY = "memory";
    static final String DURABILITY = "durability";

    private static final String SCRATCH = "mem:";
    /** Pools pass the last two whether they are needed or not. */
    private static final List<String> OPTIONS = List.of(MEMORY, DURABILITY, "user", "password");

    // What is left over from another driver's URL would otherwise name a new, empty database.
    private static final Pattern FOREIGN_PREFIX = Pattern.compile("file:|tcp:|ssl:|:memory:|//");
    private static final Pattern FOREIGN_OPTION = Pattern.compile("[;&](\\w+)=");

    /** Only these, so that nearly any path may be pasted into a URL as it is. */
    private static final Pattern ESCAPE = Pattern.compile("(?i)%(25|26|3B|3F)");

    /** Equal places are the same database. */
    sealed interface Place {}

    record Directory(Path realPath) implements Place {}

    record Scratch(String name) implements Place {}

    static Address parse(String url, Properties properties) {
        Map<String, String> options = options(url, properties);
        Place place = place(withoutOptions(url).substring(PREFIX.length()));
        String memory = options.get(MEMORY);
        String durability = options.getOrDefault(DURABILITY, place instanceof Scratch ? "async" : "sync");
        if (!durability.equals("sync") && !durability.equals("async")) {
            throw invalid("invalid value for option \"durability\": \"" + durability + "\"")
                    .withHint("Write sync or async.");
        }
        return new Address(
                place,
                memory == null ? OptionalLong.empty() : OptionalLong.of(budget(memory)),
                durability.equals("sync"));
    }

    /** The URL's options, and those of the properties that it does not have. */
    static Map<String, String> options(String url, Properties properties) {
        if (!url.startsWith(PREFIX)) {
            throw invalid("a Thermocline URL starts with " + PREFIX);
        }
        Map<String, String> options = new HashMap<>();
        String query = url.substring(Math.min(url.length(), withoutOptions(url).length() + 1));
        for (String option : query.split("&", -1)) {
            if (!option.isEmpty()) {
                addOption(option, options);
            }
        }
        for (String name : properties.stringPropertyNames()) {
            // Tools add properties of their own, so only what looks like a slip for one of ours is refused.
            if (OPTIONS.contains(name)) {
                options.putIfAbsent(name, properties.getProperty(name));
            } else if (Spelling.hint(name, List.of(MEMORY, DURABILITY)) != null) {
                throw unknownOption(name);
            }
        }
        return options;
    }

    private static String withoutOptions(String url) {
        int mark = url.indexOf('?');
        return mark < 0 ? url : url.substring(0, mark);
    }

    private static void addOption(String option, Map<String, String> options) {
        String[] parts = option.split("=", 2);
        if (!OPTIONS.contains(parts[0])) {
            throw unknownOption(parts[0]);
        }
        if (parts.length == 1) {
            throw invalid("option \"" + parts[0] + "\" has no value");
        }
        if (options.put(parts[0], parts[1]) != null) {
            throw invalid("option \"" + parts[0] + "\" is given twice");
        }
    }

    private static SqlException unknownOption(String name) {
        return invalid("unknown option \"" + name + "\"")
                .withHint(requireNonNullElse(
                        Spelling.hint(name, OPTIONS),
                        "The options are memory and durability. In the name of a directory, write ? as %3F."));
    }

    private static long budget(String text) {
        try {
            long bytes = Sizes.parse(text);
            Budget.requireValid(bytes);
            return bytes;
        } catch (StoreException e) {
            throw invalid("invalid value for option \"memory\": " + e.getMessage());
        }
    }

    private static Place place(String text) {
        Matcher option = FOREIGN_OPTION.matcher(text);
        if (option.find()) {
            throw invalid("unknown or misplaced option \"" + option.group(1) + "\"")
                    .withHint("Options follow a question mark, as in ?memory=256M&durability=sync. "
                            + "In the name of a directory, write ; as %3B and & as %26.");
        }
        if (text.isBlank() || FOREIGN_PREFIX.matcher(text).lookingAt()) {
            throw invalid("the URL names no directory: \"" + PREFIX + text + "\"")
                    .withHint("Write " + PREFIX + "DIRECTORY or " + PREFIX + SCRATCH + "NAME.");
        }
        String name = ESCAPE.matcher(text).replaceAll(code -> Character.toString(Integer.parseInt(code.group(1), 16)));
        if (name.startsWith(SCRATCH)) {
            return new Scratch(name.equals(SCRATCH) ? UUID.randomUUID().toString() : name.substring(SCRATCH.length()));
        }
        String path = name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name;
        try {
            return new Directory(realPath(Path.of(path).toAbsolutePath()));
        } catch (IOException | InvalidPathException e) {
            throw new SqlException(SqlState.CANNOT_CONNECT, "cannot use the directory \"" + name + "\": " + e);
        }
    }

    /** The real path that a directory has, or will have once it is made. */
    private static Path realPath(Path absolute) throws IOException {
        Path existing = absolute;
        while (existing.getParent() != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        Path real = existing.toRealPath();
        for (int i = existing.getNameCount(); i < absolute.getNameCount(); i++) {
            real = real.resolve(absolute.getName(i)).normalize();
            real = Files.exists(real) ? real.toRealPath() : real;
        }
        return real;
    }

    private static SqlException invalid(String message) {
        return new SqlException(SqlState.INVALID_PARAMETER, message);
    }
}
