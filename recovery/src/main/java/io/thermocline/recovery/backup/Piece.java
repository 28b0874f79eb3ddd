package io.thermocline.recovery.backup;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/**
 * One file of a target: a stretch of a segment, of the log's records, or of a {@link ControlCopy}.
 *
 * <pre>
 * int backup | long from | long to | int checksum
 * </pre>
 *
 * @param backup the number of the backup that copied it, in whose directory it lies
 * @param checksum the CRC32C of its bytes
 */
record Piece(int backup, long from, long to, int checksum) {
    long bytes() {
        return to - from;
    }

    void write(DataOutputStream out) throws IOException {
        out.writeInt(backup);
        out.writeLong(from);
        out.writeLong(to);
        out.writeInt(checksum);
    }

    static Piece read(DataInputStream in) throws IOException {
        Piece piece = new Piece(in.readInt(), in.readLong(), in.readLong(), in.readInt());
        Fields.require(piece.backup > 0 && piece.from >= 0 && piece.to > piece.from, "a piece is out of range");
        return piece;
    }
}
