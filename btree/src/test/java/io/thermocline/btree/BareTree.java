package io.thermocline.btree;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.util.Objects.requireNonNullElseGet;

import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Swip;
import io.thermocline.swizzling.VirtualMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Our pages and their search with nothing around them: one block of memory, and no pool, latch, version or transaction.
 * It cannot change. The benchmarks measure against it what all the rest costs.
 */
public final class BareTree implements AutoCloseable {
    private static final int FENCE_BYTES = 64;

    private record Child(byte[] lowerFence, long page) {}

    private final Arena arena = Arena.ofShared();
    private final MemorySegment memory;
    private final long root;
    private long usedBytes;

    /** The keys ascend, and keys and values each have one length. */
    public BareTree(long rows, LongFunction<byte[]> keys, LongFunction<byte[]> values) {
        int keyBytes = keys.apply(0).length;
        int perLeaf =
                (Node.SIZE - FENCE_BYTES) / Node.entryBytes(Math.min(keyBytes, Integer.BYTES), values.apply(0).length);
        int perInner = (Node.SIZE - FENCE_BYTES) / Node.entryBytes(keyBytes, Swip.BYTES);
        long bytes = (rows / perLeaf * (perInner + 2) / perInner + 16) * Frames.PAGE_BYTES;
        memory = requireNonNullElseGet(
                VirtualMemory.reserveHuge(arena, bytes), () -> arena.allocate(bytes, Frames.PAGE_BYTES));
        List<Child> level = new ArrayList<>();
        for (long first = 0; first < rows; first += perLeaf) {
            Node leaf = add(
                    level,
                    0,
                    first == 0 ? new byte[0] : keys.apply(first),
                    first + perLeaf < rows ? keys.apply(first + perLeaf) : null);
            for (long row = first; row < Math.min(rows, first + perLeaf); row++) {
                byte[] value = values.apply(row);
                leaf.insert(leaf.count(), keys.apply(row), value, 0, value.length);
            }
        }
        for (int height = 1; level.size() > 1; height++) {
            List<Child> children = level;
            level = new ArrayList<>();
            for (int first = 0; first < children.size(); first += perInner) {
                int end = Math.min(children.size(), first + perInner);
                Node inner = add(
                        level,
                        height,
                        children.get(first).lowerFence,
                        end < children.size() ? children.get(end).lowerFence : null);
                children.subList(first, end)
                        .forEach(child -> inner.insertChild(inner.count(), child.lowerFence, child.page));
            }
        }
        root = level.getFirst().page;
    }

    private Node add(List<Child> level, int height, byte[] lowerFence, byte @Nullable [] upperFence) {
        Node node = new Node(memory, usedBytes);
        node.format(height, lowerFence, upperFence);
        level.add(new Child(lowerFence, usedBytes));
        usedBytes += Frames.PAGE_BYTES;
        return node;
    }

    public byte @Nullable [] get(byte[] key) {
        long page = root;
        for (Node inner = new Node(memory, page); inner.level() > 0; inner = new Node(memory, page)) {
            int index = inner.search(key);
            page = inner.swip(index < 0 ? ~index - 1 : index);
        }
        Node leaf = new Node(memory, page);
        int index = leaf.search(key);
        return index < 0
                ? null
                : memory.asSlice(page + leaf.valueOffset(index), leaf.valueLength(index))
                        .toArray(JAVA_BYTE);
    }

    @Override
    public void close() {
        arena.close();
    }
}
