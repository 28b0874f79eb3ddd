package io.thermocline.cold;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;

/** One space: its segments, its part of the directory and its page numbers. Guarded by the state lock. */
final class SpaceState {
    static final int NO_FOLDER = -1;

    final int id;
    final Map<Integer, Segment> segments = new HashMap<>();
    final Map<Segment.Kind, Segment> growing = new EnumMap<>(Segment.Kind.class);
    int nextSegment = 1;

    /** The folder that is being emptied, and so takes no new segment. */
    int drainingFolder = NO_FOLDER;

    /** The folders that have refused a write, and take no segment until they are found to work again; with the reasons. */
    final Map<Placement.Folder, String> unusableFolders = new HashMap<>();

    /** The next checkpoint is to omit it. */
    boolean condemned;

    /** Every page number in use lies in one of these. Their count is the high-water mark. */
    final List<Chunk> chunks = new ArrayList<>();

    final PageNumbers numbers = new PageNumbers();

    /** Stored chunks with free numbers that only reading them will reveal, the emptiest first. */
    final Queue<Chunk> unexamined = new ArrayDeque<>();

    SpaceState(int id) {
        this.id = id;
    }

    Stream<Segment> segmentsIn(int folder) {
        return segments.values().stream().filter(segment -> segment.folder == folder);
    }

    boolean wasEverWritten() {
        return nextSegment > 1;
    }
}
