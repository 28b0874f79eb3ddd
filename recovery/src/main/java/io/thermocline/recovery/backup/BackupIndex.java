package io.thermocline.recovery.backup;

import io.thermocline.cold.PageId;
import io.thermocline.io.Disk;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/**
 * All that one backup consists of.
 *
 * <pre>
 * index       long backup id | long log limit | long replay from | long log end | piece of the control store |
 *             list of tablespaces | list of segments | list of pieces of the log
 * tablespace  short space | text name | byte compressed | byte discarded | byte had a location
 * segment     short space | int number | list of pieces
 * </pre>
 *
 * @param logLimitBytes the database's setting, which a restore carries over
 * @param replayFrom where its checkpoint needs the log from
 * @param log reaches from {@code replayFrom}, or from the end of the backup before, to {@code logEnd}
 */
record BackupIndex(
        long backupId,
        long logLimitBytes,
        long replayFrom,
        long logEnd,
        Piece control,
        List<Tablespace> tablespaces,
        List<Segment> segments,
        List<Piece> log) {

    /** One that has files. Its name is empty if it was being created or dropped. */
    record Tablespace(int space, String name, boolean compressed, boolean discarded, boolean hadLocation) {
        private void write(DataOutputStream out) throws IOException {
            out.writeShort(space);
            out.writeUTF(name);
            out.writeBoolean(compressed);
            out.writeBoolean(discarded);
            out.writeBoolean(hadLocation);
        }

        private static Tablespace read(DataInputStream in) throws IOException {
            return new Tablespace(
                    in.readUnsignedShort(), in.readUTF(), in.readBoolean(), in.readBoolean(), in.readBoolean());
        }
    }

    /** Its pieces follow on from one another, from byte 0. */
    record Segment(int space, int number, List<Piece> pieces) {
        long bytes() {
            return pieces.isEmpty() ? 0 : pieces.getLast().to();
        }

        /** The same for this segment in every backup. */
        long key() {
            return keyOf(space, number);
        }

        static long keyOf(int space, int number) {
            return PageId.of(space, number);
        }

        private void write(DataOutputStream out) throws IOException {
            out.writeShort(space);
            out.writeInt(number);
            Fields.writeList(pieces, out, Piece::write);
        }

        private static Segment read(DataInputStream in) throws IOException {
            Segment segment = new Segment(in.readUnsignedShort(), in.readInt(), Fields.readList(in, Piece::read));
            Fields.require(segment.number > 0 && !segment.pieces.isEmpty(), "a segment is out of range");
            requireUnbroken(segment.pieces, 0);
            Fields.require(
                    segment.pieces.stream().allMatch(piece -> piece.to() % Disk.BLOCK_BYTES == 0),
                    "a piece of a segment ends within a block");
            return segment;
        }
    }

    byte[] encode() {
        return Envelope.INDEX.seal(Fields.encode(this, BackupIndex::write));
    }

    private void write(DataOutputStream out) throws IOException {
        out.writeLong(backupId);
        out.writeLong(logLimitBytes);
        out.writeLong(replayFrom);
        out.writeLong(logEnd);
        control.write(out);
        Fields.writeList(tablespaces, out, Tablespace::write);
        Fields.writeList(segments, out, Segment::write);
        Fields.writeList(log, out, Piece::write);
    }

    static BackupIndex decode(byte[] bytes, Path file) {
        return Fields.decode(Envelope.INDEX.open(bytes, file), file, BackupIndex::read);
    }

    private static BackupIndex read(DataInputStream in) throws IOException {
        BackupIndex index = new BackupIndex(
                in.readLong(),
                in.readLong(),
                in.readLong(),
                in.readLong(),
                Piece.read(in),
                Fields.readList(in, Tablespace::read),
                Fields.readList(in, Segment::read),
                Fields.readList(in, Piece::read));
        Fields.require(index.logLimitBytes >= 0, "the limit of the log is negative");
        requireRising(index.tablespaces, Comparator.comparingInt(Tablespace::space));
        requireRising(index.segments, Comparator.comparingLong(Segment::key));
        long logStart =
                index.log.isEmpty() ? index.logEnd : index.log.getFirst().from();
        Fields.require(
                0 <= logStart
                        && logStart <= index.replayFrom
                        && index.replayFrom <= index.logEnd
                        && requireUnbroken(index.log, logStart) == index.logEnd,
                "its log does not cover its checkpoint");
        return index;
    }

    /** Returns the end of the last piece. */
    private static long requireUnbroken(List<Piece> pieces, long from) throws IOException {
        long position = from;
        for (Piece piece : pieces) {
            Fields.require(piece.from() == position, "a piece is missing");
            position = piece.to();
        }
        return position;
    }

    private static <T> void requireRising(List<T> list, Comparator<T> order) throws IOException {
        for (int i = 1; i < list.size(); i++) {
            Fields.require(order.compare(list.get(i - 1), list.get(i)) < 0, "a list is out of order");
        }
    }
}
