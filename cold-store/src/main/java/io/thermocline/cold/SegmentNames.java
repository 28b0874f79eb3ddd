package io.thermocline.cold;

import io.thermocline.io.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Segment 42 is {@code 0000000042.seg}. The standard directory of space 7 is {@code PAGES/7}. */
final class SegmentNames {
    private static final Pattern SPACE = Pattern.compile("0|[1-9]\\d{0,4}");
    private static final Pattern SEGMENT = Pattern.compile("\\d{10}\\.seg");

    private static final int DIGITS = 10;

    private SegmentNames() {}

    static Path path(Path directory, Segment segment) {
        return path(directory, segment.number);
    }

    static Path path(Path directory, int number) {
        return directory.resolve(String.format(Locale.ROOT, "%010d.seg", number));
    }

    /** The name that no segment has, and that an opening therefore deletes. */
    static Path unused(Path directory) {
        return directory.resolve("0".repeat(DIGITS) + ".seg");
    }

    static boolean matches(String name) {
        return SEGMENT.matcher(name).matches();
    }

    static int number(Path file) {
        return (int) Long.parseLong(file.getFileName().toString(), 0, DIGITS, 10);
    }

    /** The files that are named like segments, if the directory exists. Others are none of the store's business. */
    static List<Path> in(Disk disk, Path directory) {
        return disk.exists(directory) ? matching(disk, directory, SEGMENT).toList() : List.of();
    }

    /** The same for the standard directories of all spaces but some. */
    static List<Path> inStandardDirectories(Disk disk, Path pages, Set<Integer> except) {
        return matching(disk, pages, SPACE)
                .filter(space ->
                        !except.contains(Integer.valueOf(space.getFileName().toString())))
                .flatMap(space -> matching(disk, space, SEGMENT))
                .toList();
    }

    private static Stream<Path> matching(Disk disk, Path directory, Pattern name) {
        return disk.list(directory).stream().filter(name.asMatchPredicate()).map(directory::resolve);
    }
}
