package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.DiskFile;
import java.nio.ByteBuffer;

/**
 * One of the two pages at the start of LMDB's file, in its data version 1 for 64-bit machines. Transaction {@code n}
 * writes page {@code n % 2}.
 *
 * <pre>
 *   0  the header of a {@link LmdbPage}
 *  16  int   magic
 *  20  int   data version
 *  24        an address and a size for the map, which we overrule
 *  40  tree  of the free pages; its first field is the page size
 *  88  tree  of the values
 * 136  long  the last page in use
 * 144  long  transaction id
 *
 * tree  int | short flags | short depth | 3 longs of statistics | long entries | long root page, or -1
 * </pre>
 */
record LmdbMeta(int index, int pageBytes, Tree free, Tree values, long lastPage, long transactionId) {
    static final int PAGES = 2;
    static final int MIN_PAGE_BYTES = 4096;
    static final int MAX_PAGE_BYTES = 32768;

    private static final int BYTES = 152;
    private static final int MAGIC = 0xBEEFC0DE;
    private static final int VERSION = 1;
    private static final int FREE = 40;
    private static final int VALUES = 88;
    private static final int LAST_PAGE = 136;
    private static final int TRANSACTION = 144;

    /** MDB_NOSUBDIR and MDB_INTEGERKEY. */
    private static final int FREE_FLAGS = 0x4008;

    private static final int MAX_DEPTH = 32;

    record Tree(int depth, long entries, long root) {
        static final long NO_ROOT = -1;
    }

    /** The second page's position is the page size. */
    static LmdbMeta read(DiskFile file, int position) {
        int index = position == 0 ? 0 : 1;
        ByteBuffer in = LmdbPage.readBytes(file, position, BYTES);
        int pageBytes = in.getInt(FREE);
        if (!LmdbPage.hasHeader(in, index, LmdbPage.META)
                || in.getInt(LmdbPage.HEADER_BYTES) != MAGIC
                || in.getInt(LmdbPage.HEADER_BYTES + Integer.BYTES) != VERSION
                || Integer.bitCount(pageBytes) != 1
                || pageBytes < MIN_PAGE_BYTES
                || pageBytes > MAX_PAGE_BYTES
                || (index == 1 && pageBytes != position)
                || in.getShort(FREE + 4) != FREE_FLAGS
                || in.getShort(VALUES + 4) != 0) {
            throw new DamageException(file.path(), position, "this is not a meta page of LMDB");
        }
        var meta = new LmdbMeta(
                index, pageBytes, tree(in, FREE), tree(in, VALUES), in.getLong(LAST_PAGE), in.getLong(TRANSACTION));
        if (meta.lastPage < 1 || meta.lastPage >= Integer.MAX_VALUE || meta.transactionId < 0) {
            throw meta.damage(file, "its numbers are out of range");
        }
        if (Math.max(meta.free.depth, meta.values.depth) > MAX_DEPTH) {
            throw meta.damage(file, "it claims a tree of impossible depth");
        }
        return meta;
    }

    private static Tree tree(ByteBuffer in, int at) {
        return new Tree(in.getChar(at + 6), in.getLong(at + 32), in.getLong(at + 40));
    }

    DamageException damage(DiskFile file, String problem) {
        return new DamageException(file.path(), (long) index * pageBytes, problem);
    }
}
