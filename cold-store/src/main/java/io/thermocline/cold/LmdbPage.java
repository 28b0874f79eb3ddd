package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The pages of LMDB's trees, in the machine's byte order.
 *
 * <pre>
 * header  long page number | short | short flags | short end of the offsets | short start of the nodes
 *         then a short offset for each node, in key order
 * node    int length of the value | short flags | short length of the key | key | value, filled up to an even length
 * </pre>
 *
 * In a branch a node has no value, and its first six bytes are a child's number. A large value fills overflow pages, after
 * one header whose last two fields are their count; its node holds the first one's number.
 */
final class LmdbPage {
    static final int HEADER_BYTES = 16;
    static final int BRANCH = 1;
    static final int LEAF = 2;
    static final int OVERFLOW = 4;
    static final int META = 8;

    private static final int FLAGS = 10;
    private static final int OFFSETS_END = 12;
    private static final int NODES_START = 14;
    private static final int NODE_HEADER_BYTES = 8;
    private static final int LARGE = 1;

    /**
     * An entry of a page.
     *
     * @param page a branch's child, or the first overflow page; otherwise 0
     * @param position that of the value in the file
     */
    record Node(byte[] key, long page, long position, int length) {}

    private record Extent(int start, int end) {}

    private LmdbPage() {}

    static ByteBuffer readBytes(DiskFile file, long position, int length) {
        byte[] bytes = new byte[length];
        if (file.read(position, MemorySegment.ofArray(bytes)) < length) {
            throw new DamageException(file.path(), file.size(), "the file is cut short");
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }

    static boolean hasHeader(ByteBuffer page, long number, int flags) {
        return page.getLong(0) == number && page.getChar(FLAGS) == flags;
    }

    /** How many overflow pages a header claims. */
    static int overflowPages(ByteBuffer header) {
        return header.getInt(OFFSETS_END);
    }

    static int overflowPagesFor(int length, int pageBytes) {
        return (int) Math.ceilDiv((long) HEADER_BYTES + length, pageBytes);
    }

    /** Reads a branch or leaf, and fails unless its nodes fill their part of it exactly, as LMDB takes for granted. */
    static List<Node> read(DiskFile file, int pageBytes, long number, int kind) {
        long position = number * pageBytes;
        ByteBuffer page = readBytes(file, position, pageBytes);
        int offsetsEnd = page.getChar(OFFSETS_END);
        int nodesStart = page.getChar(NODES_START);
        if (!hasHeader(page, number, kind)
                || offsetsEnd <= HEADER_BYTES
                || offsetsEnd % 2 != 0
                || offsetsEnd > nodesStart
                || nodesStart > pageBytes) {
            throw new DamageException(file.path(), position, "this is not page " + number + " of LMDB's tree");
        }
        List<Node> nodes = new ArrayList<>();
        List<Extent> extents = new ArrayList<>();
        for (int at = HEADER_BYTES; at < offsetsEnd; at += Short.BYTES) {
            int start = page.getChar(at);
            long end = start + NODE_HEADER_BYTES > pageBytes ? Long.MAX_VALUE : start + nodeBytes(page, start, kind);
            if (end > pageBytes) {
                throw new DamageException(file.path(), position + at, "a node runs past the end of its page");
            }
            extents.add(new Extent(start, (int) end));
            nodes.add(node(page, start, kind, position));
        }
        extents.sort(Comparator.comparingInt(Extent::start));
        extents.add(new Extent(pageBytes, pageBytes));
        int expected = nodesStart;
        for (Extent extent : extents) {
            if (extent.start != expected) {
                throw new DamageException(file.path(), position + expected, "the page's nodes do not adjoin");
            }
            expected = extent.end;
        }
        return nodes;
    }

    /** More than any page, if the node makes no sense. */
    private static long nodeBytes(ByteBuffer page, int start, int kind) {
        int length = page.getInt(start);
        int flags = page.getChar(start + 4);
        if (kind == LEAF && (length < 0 || flags > LARGE)) {
            return Integer.MAX_VALUE;
        }
        long valueBytes = kind == BRANCH ? 0 : flags == LARGE ? Long.BYTES : length;
        return (NODE_HEADER_BYTES + page.getChar(start + 6) + valueBytes + 1) & -2;
    }

    private static Node node(ByteBuffer page, int start, int kind, long pagePosition) {
        int length = page.getInt(start);
        int flags = page.getChar(start + 4);
        int keyEnd = start + NODE_HEADER_BYTES + page.getChar(start + 6);
        byte[] key = new byte[page.getChar(start + 6)];
        page.get(start + NODE_HEADER_BYTES, key);
        if (kind == BRANCH) {
            return new Node(key, (long) flags << Integer.SIZE | Integer.toUnsignedLong(length), 0, 0);
        }
        if (flags != LARGE) {
            return new Node(key, 0, pagePosition + keyEnd, length);
        }
        // Page 0 would pass for none. No page has a negative number either, so that is what it becomes.
        long first = page.getLong(keyEnd) == 0 ? -1 : page.getLong(keyEnd);
        return new Node(key, first, first * page.capacity() + HEADER_BYTES, length);
    }
}
