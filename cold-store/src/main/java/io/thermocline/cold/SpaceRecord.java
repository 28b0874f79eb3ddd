package io.thermocline.cold;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;

/**
 * What a checkpoint knows of one space, apart from its directory's chunks.
 *
 * <pre>
 *  0  long   checkpoint number
 *  8  int    the next segment number
 * 12  int    number of segments
 * 16         for each segment:
 *            int   number
 *            int   end of its synced bytes
 *            int   length of its file, or -1 if that could still grow
 *            int   live bytes
 *            byte  kind
 *            byte  folder
 *     short  for each chunk below the high-water mark: how many of its pages are stored
 * </pre>
 */
record SpaceRecord(long checkpoint, int nextSegment, List<Entry> segments, List<Integer> chunkPages) {
    static final int GROWING = -1;

    private static final int FIXED_BYTES = 16;
    private static final int ENTRY_BYTES = 18;

    record Entry(int number, int endBytes, int fileBytes, int liveBytes, Segment.Kind kind, int folder) {}

    SpaceRecord withChunkPages(List<Integer> pages) {
        return new SpaceRecord(checkpoint, nextSegment, segments, pages);
    }

    byte[] encode() {
        byte[] bytes = new byte[FIXED_BYTES + ENTRY_BYTES * segments.size() + Short.BYTES * chunkPages.size()];
        ByteBuffer out =
                Layouts.wrap(bytes).putLong(checkpoint).putInt(nextSegment).putInt(segments.size());
        for (Entry entry : segments) {
            out.putInt(entry.number)
                    .putInt(entry.endBytes)
                    .putInt(entry.fileBytes)
                    .putInt(entry.liveBytes);
            out.put(entry.kind.code).put((byte) entry.folder);
        }
        chunkPages.forEach(pages -> out.putShort(pages.shortValue()));
        return bytes;
    }

    static SpaceRecord read(ControlStore control, int space) {
        long key = ControlKey.space(space);
        ByteBuffer in = Layouts.wrap(ControlKey.require(control, key));
        try {
            var record = new SpaceRecord(in.getLong(), in.getInt(), new ArrayList<>(), new ArrayList<>());
            for (int left = in.getInt(); left > 0; left--) {
                record.segments.add(new Entry(
                        in.getInt(), in.getInt(), in.getInt(), in.getInt(), Segment.Kind.of(in.get()), in.get()));
            }
            while (in.hasRemaining()) {
                record.chunkPages.add(Short.toUnsignedInt(in.getShort()));
            }
            return record;
        } catch (BufferUnderflowException | NoSuchElementException e) {
            throw ControlKey.damage(control.path(), key, "is not the record of a space");
        }
    }
}
