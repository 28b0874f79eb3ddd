package io.thermocline.btree;

import io.thermocline.buffer.PageFormat;
import java.lang.foreign.MemorySegment;

/** Shows the buffer pool its way around a tree's pages. */
public final class NodeFormat implements PageFormat {
    @Override
    public int childCount(MemorySegment memory, long page) {
        Node node = new Node(memory, page);
        return node.level() == 0 ? 0 : node.count();
    }

    @Override
    public int swipOffset(MemorySegment memory, long page, int child) {
        return new Node(memory, page).valueOffset(child);
    }

    @Override
    public int pack(byte[] page) {
        return Node.pack(page);
    }

    @Override
    public boolean unpack(MemorySegment memory, long page, int packedLength) {
        return new Node(memory, page).tryUnpack(packedLength);
    }
}
