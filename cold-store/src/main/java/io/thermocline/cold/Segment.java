package io.thermocline.cold;

import io.thermocline.io.DiskFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What is known of one segment file. Guarded by the state lock. */
final class Segment {
    /** Pages that will die at about the same time are kept together. */
    enum Kind {
        SHORT(0),
        LONG(1),
        /** Pages that have outlived one segment already. */
        SURVIVORS(2);

        final byte code;

        Kind(int code) {
            this.code = (byte) code;
        }

        static Kind of(Lifetime lifetime) {
            return switch (lifetime) {
                case SHORT -> SHORT;
                case LONG -> LONG;
            };
        }

        static Kind of(byte code) {
            return Arrays.stream(values())
                    .filter(kind -> kind.code == code)
                    .findAny()
                    .orElseThrow();
        }
    }

    final int space;
    final int number;
    final Kind kind;

    /** The id of its folder in the space's placement. */
    final int folder;

    /** Changes only while its space is away. Needs no lock. */
    volatile Path directory;

    /** Its space is away: the file is closed, and counts for nothing in the budget. */
    boolean away;

    /** The file may be longer than {@link #fileBytes}: a write failed, or it could still grow at the last restart. */
    boolean unmeasured;

    /** Where its pages end. */
    int endBytes;

    /** More than {@link #endBytes} if a crash left unpublished writes behind. */
    int fileBytes;

    /** The bytes of the pages whose newest image is here. */
    int liveBytes;

    /** The bytes of the pages that the coming checkpoint will find here. */
    int checkpointBytes;

    /** Pages that are written here, or being written, but have not reached the directory. */
    int unplacedPages;

    /** Whether it still takes writes. */
    boolean growing;

    /** For how many more checkpoints its pages are expected to die without the cleaner's help. */
    int graceCheckpoints;

    /** Whether a checkpoint has named it, or tried to. If not, no restart can need it. */
    boolean recorded;

    /** The cleaner has failed to empty it, and will not try again. */
    boolean damaged;

    /** Reads and syncs in flight. They keep the file open and in place. */
    int pins;

    /** Backups that have yet to copy the file. They keep it in place even after it has left the table. Needs no lock. */
    final AtomicInteger copiers = new AtomicInteger();

    /** Whether its header has been checked, or written, since the store opened. Guarded by this object's monitor. */
    boolean verified;

    volatile @Nullable DiskFile file;

    Segment(int space, int number, Kind kind, int folder, Path directory) {
        this.folder = folder;
        this.directory = directory;
        this.space = space;
        this.number = number;
        this.kind = kind;
    }

    Path path() {
        return SegmentNames.path(directory, this);
    }

    boolean isNeeded() {
        return checkpointBytes > 0 || !isEmpty();
    }

    boolean hasMovablePages() {
        return liveBytes > 0 && !damaged && unplacedPages == 0;
    }

    boolean isEmpty() {
        return liveBytes == 0 && unplacedPages == 0;
    }

    boolean isInUse() {
        return pins > 0 || unplacedPages > 0;
    }
}
