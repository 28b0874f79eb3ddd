package io.thermocline.cold;

import io.thermocline.io.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where segments lie: {@code DIRECTORY/7/0000000042.seg} is segment 42 of space 7. */
final class SegmentNames {
    private static final Pattern SPACE = Pattern.compile("0|[1-9]\\d{0,4}");
    private static final Pattern SEGMENT = Pattern.compile("\\d{10}\\.seg");

    private SegmentNames() {}

    static Path path(Path directory, Segment segment) {
        return directory
                .resolve(Integer.toString(segment.space))
                .resolve(String.format(Locale.ROOT, "%010d.seg", segment.number));
    }

    /** The files that are named like segments. Others are none of the store's business. */
    static List<Path> list(Disk disk, Path directory) {
        return matching(disk, directory, SPACE)
                .flatMap(space -> matching(disk, space, SEGMENT))
                .toList();
    }

    private static Stream<Path> matching(Disk disk, Path directory, Pattern name) {
        return disk.list(directory).stream().filter(name.asMatchPredicate()).map(directory::resolve);
    }
}
