package io.thermocline.sql.spill;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Entries in memory, packed into pages that double in size up to a limit. An entry's address is its page in the high
 * half of an int and its offset in the low half, so a later entry has a higher one.
 *
 * <pre>
 * int  length of the key
 * int  length of the value
 *      key, value
 * </pre>
 */
final class EntryPages {
    static final int REFUSED = -1;

    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final int HEADER_BYTES = 2 * Integer.BYTES;
    private static final int FIRST_PAGE_BYTES = 256;
    private static final int MAX_PAGES = Short.MAX_VALUE;

    private final Workspace workspace;
    private List<byte[]> pages = new ArrayList<>();
    private int pageBytes;
    private int filled;
    private long reserved;

    EntryPages(Workspace workspace) {
        this.workspace = workspace;
    }

    /** Returns the address of a copy, or {@link #REFUSED} for lack of memory. The first entry is never refused. */
    int tryAdd(Entry entry) {
        int bytes = HEADER_BYTES + entry.length();
        if (bytes > pageBytes - filled && !tryAddPage(bytes)) {
            return REFUSED;
        }
        byte[] page = pages.getLast();
        int offset = filled;
        INTS.set(page, offset, entry.keyBytes);
        INTS.set(page, offset + Integer.BYTES, entry.valueBytes);
        System.arraycopy(entry.bytes, entry.start, page, offset + HEADER_BYTES, entry.length());
        filled += bytes;
        return ((pages.size() - 1) << Short.SIZE) | offset;
    }

    private boolean tryAddPage(int atLeast) {
        int bytes = Math.max(atLeast, Math.clamp(2L * pageBytes, FIRST_PAGE_BYTES, workspace.blockBytes()));
        if (pages.isEmpty()) {
            workspace.reserve(bytes);
        } else if (pages.size() == MAX_PAGES || !workspace.tryReserve(bytes)) {
            return false;
        }
        reserved += bytes;
        pages.add(new byte[bytes]);
        pageBytes = bytes;
        filled = 0;
        return true;
    }

    Entry get(int address, Entry into) {
        byte[] page = pages.get(address >>> Short.SIZE);
        int offset = address & 0xFFFF;
        return into.view(page, offset + HEADER_BYTES, (int) INTS.get(page, offset), (int)
                INTS.get(page, offset + Integer.BYTES));
    }

    void clear() {
        if (!pages.isEmpty()) {
            workspace.release(reserved);
            reserved = 0;
            pages = new ArrayList<>();
            pageBytes = 0;
            filled = 0;
        }
    }
}
