package io.thermocline.btree;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.cold.PageStore;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Swip;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A view of one slotted page.
 *
 * <pre>
 *  0  byte   level; leaves are 0
 *  1  byte   how many inserts in a row each followed the one before
 *  2  short  number of slots
 *  4  short  start of the heap
 *  6  short  length of the prefix that both fences, and so all keys, share
 *  8  short  length of the lower fence
 * 10  short  length of the upper fence; 0 if there is none
 * 12  short  the slot after the latest insert
 * 14  short  the tag of its tree
 * 16  slots, in key order:  short offset | short key length without the prefix | int head
 *     free space
 *     heap, without gaps:   short value length | tail | value
 *     upper fence, lower fence
 * </pre>
 *
 * After the prefix, a key's first four bytes are its <i>head</i>, which settles most comparisons inside the slot array;
 * the rest is its <i>tail</i>. Numbers are little-endian. In an inner node each value is the swip of the child that
 * starts at that key, and the first key, which equals the lower fence, is left out.
 *
 * <p>The methods that an optimistic reader uses mask every offset and length, so that garbage keeps them within the
 * pool's {@linkplain Frames#MARGIN_BYTES margin}.
 */
record Node(MemorySegment memory, long page) {
    static final int SIZE = PageStore.MAX_IMAGE_BYTES;
    static final int HEADER_BYTES = 16;
    static final int HEAD_BYTES = 4;
    static final int MAX_LEVEL = Byte.MAX_VALUE;
    static final byte[] LOWEST_KEY = {};

    private static final int SLOT_BYTES = 8;
    private static final int LENGTH_BYTES = 2;
    static final int ENTRY_OVERHEAD = SLOT_BYTES + LENGTH_BYTES;

    private static final int LEVEL = 0;
    private static final int RUN = 1;
    private static final int COUNT = 2;
    private static final int HEAP_START = 4;
    private static final int PREFIX_LENGTH = 6;
    private static final int LOWER_LENGTH = 8;
    private static final int UPPER_LENGTH = 10;
    private static final int AFTER_INSERT = 12;
    private static final int TAG = 14;

    private static final int IN_PAGE = Frames.PAGE_BYTES - 1;
    private static final int MAX_SLOTS = Frames.PAGE_BYTES / SLOT_BYTES - 1;
    /** This many ascending inserts are taken to mean that more will follow. */
    private static final int CONVINCING_RUN = 4;

    private static final int GUESSED_SLOTS = 3;

    private static final ValueLayout.OfShort SHORT =
            ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfLong SLOT = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfLong KEY_WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);
    private static final VarHandle ARRAY_WORD =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle ARRAY_HEAD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

    static Node at(Frames frames, int frame) {
        return new Node(frames.memory(frame), Frames.pageOffset(frame));
    }

    /** The space that an entry takes, given the length of its key without the prefix. */
    static int entryBytes(int suffixLength, int valueLength) {
        return ENTRY_OVERHEAD + tailLength(suffixLength) + valueLength;
    }

    static int prefixLength(byte[] lowerFence, byte @Nullable [] upperFence) {
        return upperFence == null ? 0 : Arrays.mismatch(lowerFence, upperFence);
    }

    int level() {
        return memory.get(JAVA_BYTE, page + LEVEL);
    }

    int count() {
        return field(COUNT) & MAX_SLOTS;
    }

    short tag() {
        return memory.get(SHORT, page + TAG);
    }

    void setTag(short tag) {
        setField(TAG, tag);
    }

    int prefixLength() {
        return field(PREFIX_LENGTH);
    }

    int freeBytes() {
        return field(HEAP_START) - slotOffset(count());
    }

    /** The space that the entries take. */
    int usedBytes() {
        return SIZE - HEADER_BYTES - field(LOWER_LENGTH) - field(UPPER_LENGTH) - freeBytes();
    }

    /** The space that a new entry would take here. */
    int bytesFor(byte[] key, int valueLength) {
        return entryBytes(key.length - prefixLength(), valueLength);
    }

    int bytesOf(int index) {
        return entryBytes(suffixLength(slot(index)), valueLength(index));
    }

    /** Whether an insert at {@code index} would continue a run of ascending keys. */
    boolean continuesRun(int index) {
        boolean atEndOfTree = index == count() && field(UPPER_LENGTH) == 0;
        return atEndOfTree || (index == field(AFTER_INSERT) && run() >= Math.clamp(count() - 1, 1, CONVINCING_RUN));
    }

    byte[] lowerFence() {
        return bytes(SIZE - field(LOWER_LENGTH), field(LOWER_LENGTH));
    }

    byte @Nullable [] upperFence() {
        int length = field(UPPER_LENGTH);
        return length == 0 ? null : bytes(SIZE - field(LOWER_LENGTH) - length, length);
    }

    /** Whether the key lies between the fences. */
    boolean covers(byte[] key) {
        int lowerLength = field(LOWER_LENGTH);
        int upperLength = field(UPPER_LENGTH);
        return compare(SIZE - lowerLength, lowerLength, key, 0) <= 0
                && (upperLength == 0 || compare(SIZE - lowerLength - upperLength, upperLength, key, 0) > 0);
    }

    /** The index of a key that lies between the fences, or if it is absent the complement of its place. */
    int search(byte[] key) {
        int prefix = prefixLength();
        int head = head(key, prefix, key.length);
        int count = count();
        int low = firstHeadNotBelow(head, count);
        if (low == count || head(slot(low)) != head) {
            return ~low;
        }
        // Heads seldom repeat, so the first match is tried before the rest are searched.
        int high = count;
        for (int probe = low; low < high; probe = (low + high) >>> 1) {
            long slot = slot(probe);
            int order = head(slot) == head ? compareTail(slot, key, prefix) : 1;
            if (order == 0) {
                return probe;
            }
            if (order < 0) {
                low = probe + 1;
            } else {
                high = probe;
            }
        }
        return ~low;
    }

    /** The number of a leaf's keys that are less than {@code key}; or {@code otherwise}, if that is beyond a fence. */
    int countBelow(byte[] key, int otherwise) {
        if (key.length == 0 || !covers(key)) {
            return otherwise;
        }
        int index = search(key);
        return index < 0 ? ~index : index;
    }

    /**
     * Each probe of a large tree's page is a cache miss, and keys are often spread evenly. So the place is first guessed from
     * the outer heads. The binary search is in arithmetic alone, since its branches would be mispredicted half of the time.
     */
    private int firstHeadNotBelow(int head, int count) {
        long sought = Integer.toUnsignedLong(head);
        int first = 0;
        int length = count;
        if (count > 4 * GUESSED_SLOTS) {
            long least = unsignedHead(1); // An inner node's first key is left out.
            float share = (float) (sought - least) / (unsignedHead(count - 1) - least);
            int guess = Math.clamp((int) (share * (count - 2)), 1, count - 1 - GUESSED_SLOTS);
            if (unsignedHead(guess - 1) < sought && unsignedHead(guess + GUESSED_SLOTS) >= sought) {
                first = guess;
                length = GUESSED_SLOTS;
            }
        }
        for (; length > 0; length >>>= 1) {
            int half = length >>> 1;
            int isBelow = (int) ((unsignedHead(first + half) - sought) >> 63);
            first += isBelow & (length - half);
        }
        return first;
    }

    private long unsignedHead(int index) {
        return slot(index) >>> 32;
    }

    private static int head(long slot) {
        return (int) (slot >>> 32);
    }

    private int compareTail(long slot, byte[] key, int prefix) {
        return compare(entryOffset(slot) + LENGTH_BYTES, suffixLength(slot) - HEAD_BYTES, key, prefix + HEAD_BYTES);
    }

    /** Compares bytes of the page with the rest of a key. Either length may be negative, for a key shorter than a head. */
    private int compare(int offset, int length, byte[] key, int keyOffset) {
        int common = Math.min(length, key.length - keyOffset);
        long start = page + (offset & IN_PAGE);
        int i = 0;
        for (; i + Long.BYTES <= common; i += Long.BYTES) {
            int order =
                    Long.compareUnsigned(memory.get(KEY_WORD, start + i), (long) ARRAY_WORD.get(key, keyOffset + i));
            if (order != 0) {
                return order;
            }
        }
        for (; i < common; i++) {
            int order = Byte.compareUnsigned(memory.get(JAVA_BYTE, start + i), key[keyOffset + i]);
            if (order != 0) {
                return order;
            }
        }
        return length - (key.length - keyOffset);
    }

    private static int head(byte[] bytes, int from, int to) {
        if (to - from >= HEAD_BYTES) {
            return (int) ARRAY_HEAD.get(bytes, from);
        }
        int head = 0;
        for (int i = from; i < to; i++) {
            head |= (bytes[i] & 0xFF) << (24 - 8 * (i - from));
        }
        return head;
    }

    int valueLength(int index) {
        return field(entryOffset(slot(index)));
    }

    /** Where in the page an entry's value starts. */
    int valueOffset(int index) {
        long slot = slot(index);
        return entryOffset(slot) + LENGTH_BYTES + tailLength(suffixLength(slot));
    }

    byte firstValueByte(int index) {
        return memory.get(JAVA_BYTE, page + valueOffset(index));
    }

    long swip(int index) {
        return Swip.read(memory, page + valueOffset(index));
    }

    void readValue(int index, ValueBuffer value) {
        int length = valueLength(index);
        read(valueOffset(index), value.reset(length), 0, length);
    }

    /** Appends all entries, with whole keys. The node is latched. */
    void copyTo(Entries entries) {
        copyTo(entries, 0, count());
    }

    void copyTo(Entries entries, int from, int to) {
        byte[] lowerFence = lowerFence();
        int prefix = prefixLength();
        int first = from;
        if (level() > 0 && first == 0 && to > 0) {
            int at = entries.append(lowerFence.length, Swip.BYTES);
            System.arraycopy(lowerFence, 0, entries.bytes(), at, lowerFence.length);
            Swip.write(entries.bytes(), at + lowerFence.length, swip(first++));
        }
        for (int index = first; index < to; index++) {
            long slot = slot(index);
            int suffix = suffixLength(slot);
            int valueLength = field(entryOffset(slot));
            int at = entries.append(prefix + suffix, valueLength);
            byte[] bytes = entries.bytes();
            System.arraycopy(lowerFence, 0, bytes, at, prefix);
            ARRAY_HEAD.set(bytes, at + prefix, head(slot));
            int tail = tailLength(suffix);
            read(entryOffset(slot) + LENGTH_BYTES, bytes, at + prefix + suffix - tail, tail + valueLength);
        }
        entries.endAt(upperFence());
    }

    /** Makes this an empty node. It keeps its tag. */
    void format(int level, byte[] lowerFence, byte @Nullable [] upperFence) {
        byte[] upper = upperFence == null ? LOWEST_KEY : upperFence;
        int heapStart = SIZE - lowerFence.length - upper.length;
        memory.asSlice(page, TAG).fill((byte) 0);
        memory.set(JAVA_BYTE, page + LEVEL, (byte) level);
        setField(HEAP_START, heapStart);
        setField(PREFIX_LENGTH, prefixLength(lowerFence, upperFence));
        setField(LOWER_LENGTH, lowerFence.length);
        setField(UPPER_LENGTH, upper.length);
        write(heapStart, upper, 0, upper.length);
        write(heapStart + upper.length, lowerFence, 0, lowerFence.length);
    }

    /** Adds a range of entries to a node just formatted. */
    void fill(Entries entries, int from, int to) {
        byte[] bytes = entries.bytes();
        for (int i = from; i < to; i++) {
            int keyEnd = entries.valueOffset(i);
            int suffixStart = i == from && level() > 0 ? keyEnd : entries.keyOffset(i) + prefixLength();
            int valueLength = entries.valueLength(i);
            write(addEntry(i - from, bytes, suffixStart, keyEnd, valueLength), bytes, keyEnd, valueLength);
        }
        setField(AFTER_INSERT, to - from);
    }

    void insert(int index, byte[] key, byte[] value, int valueOffset, int valueLength) {
        noteInsert(index);
        write(addEntry(index, key, prefixLength(), key.length, valueLength), value, valueOffset, valueLength);
    }

    void insertChild(int index, byte[] key, long swip) {
        noteInsert(index);
        Swip.write(memory, page + addEntry(index, key, prefixLength(), key.length, Swip.BYTES), swip);
    }

    private void noteInsert(int index) {
        int run = index == field(AFTER_INSERT) ? Math.min(run() + 1, CONVINCING_RUN) : 0;
        memory.set(JAVA_BYTE, page + RUN, (byte) run);
        setField(AFTER_INSERT, index + 1);
    }

    /** Writes all of an entry but its value, and returns the offset for that. */
    private int addEntry(int index, byte[] key, int suffixStart, int keyEnd, int valueLength) {
        int suffix = keyEnd - suffixStart;
        int tail = tailLength(suffix);
        requireRoom(entryBytes(suffix, valueLength));
        int count = count();
        int offset = field(HEAP_START) - LENGTH_BYTES - tail - valueLength;
        move(slotOffset(index), slotOffset(index + 1), (count - index) * SLOT_BYTES);
        setSlot(index, (long) head(key, suffixStart, keyEnd) << 32 | (long) suffix << 16 | offset);
        setField(COUNT, count + 1);
        setField(HEAP_START, offset);
        setField(offset, valueLength);
        write(offset + LENGTH_BYTES, key, keyEnd - tail, tail);
        return offset + LENGTH_BYTES + tail;
    }

    void replaceValue(int index, byte[] value, int valueOffset, int valueLength) {
        int growth = valueLength - valueLength(index);
        if (growth != 0) {
            requireRoom(growth);
            shiftHeapBelow(valueOffset(index), -growth);
            setField(entryOffset(slot(index)), valueLength);
        }
        write(valueOffset(index), value, valueOffset, valueLength);
    }

    void remove(int index) {
        int offset = entryOffset(slot(index));
        int heapBytes = bytesOf(index) - SLOT_BYTES;
        int count = count() - 1;
        move(slotOffset(index + 1), slotOffset(index), (count - index) * SLOT_BYTES);
        setField(COUNT, count);
        shiftHeapBelow(offset, heapBytes);
    }

    /** Moves the part of the heap that lies below {@code end} up by {@code distance}, or down if that is negative. */
    private void shiftHeapBelow(int end, int distance) {
        int start = field(HEAP_START);
        move(start, start + distance, end - start);
        setField(HEAP_START, start + distance);
        for (int index = count() - 1; index >= 0; index--) {
            long slot = slot(index);
            setSlot(index, entryOffset(slot) < end ? slot + distance : slot);
        }
    }

    private void requireRoom(int bytes) {
        if (bytes > freeBytes()) {
            throw new IllegalStateException(bytes + " bytes do not fit a node with " + freeBytes() + " free");
        }
    }

    /** Closes the gap between slots and heap in a copy of a node, and returns the length that is left. */
    static int pack(byte[] image) {
        int slotsEnd = slotOffset(field(image, COUNT));
        int heapStart = field(image, HEAP_START);
        System.arraycopy(image, heapStart, image, slotsEnd, SIZE - heapStart);
        return slotsEnd + SIZE - heapStart;
    }

    /** Unpacks an image that may be anything, and returns whether its slots, heap and fences add up. */
    boolean tryUnpack(int packedLength) {
        int heapStart = field(HEAP_START);
        int heapEnd = SIZE - field(LOWER_LENGTH) - field(UPPER_LENGTH);
        if (level() < 0
                || freeBytes() < 0
                || heapStart > heapEnd
                || packedLength != slotOffset(count()) + SIZE - heapStart) {
            return false;
        }
        move(slotOffset(count()), heapStart, SIZE - heapStart);
        // If the entries tile the heap, each end is another's start, and both sums cancel out.
        long sum = (long) heapStart - heapEnd;
        long sumOfSquares = sum * (heapStart + heapEnd);
        for (int index = 0; index < count(); index++) {
            int start = entryOffset(slot(index));
            if (start < heapStart || valueOffset(index) > heapEnd) {
                return false;
            }
            long end = valueOffset(index) + (long) valueLength(index);
            if (end > heapEnd || (level() > 0 && (valueLength(index) != Swip.BYTES || Swip.isSwizzled(swip(index))))) {
                return false;
            }
            sum += end - start;
            sumOfSquares += (end - start) * (end + start);
        }
        return sum == 0 && sumOfSquares == 0 && prefixLength() == prefixLength(lowerFence(), upperFence());
    }

    private int run() {
        return memory.get(JAVA_BYTE, page + RUN);
    }

    private static int slotOffset(int index) {
        return HEADER_BYTES + index * SLOT_BYTES;
    }

    private long slot(int index) {
        return memory.get(SLOT, page + slotOffset(index));
    }

    private void setSlot(int index, long slot) {
        memory.set(SLOT, page + slotOffset(index), slot);
    }

    private static int entryOffset(long slot) {
        return (int) slot & IN_PAGE;
    }

    private static int suffixLength(long slot) {
        return (int) (slot >>> 16) & IN_PAGE;
    }

    private static int tailLength(int suffixLength) {
        return Math.max(0, suffixLength - HEAD_BYTES);
    }

    private int field(int offset) {
        return memory.get(SHORT, page + offset) & IN_PAGE;
    }

    private static int field(byte[] image, int offset) {
        return (image[offset] & 0xFF) | (image[offset + 1] & 0xFF) << 8;
    }

    private void setField(int offset, int value) {
        memory.set(SHORT, page + offset, (short) value);
    }

    private byte[] bytes(int offset, int length) {
        byte[] bytes = new byte[length];
        read(offset, bytes, 0, length);
        return bytes;
    }

    private void read(int offset, byte[] target, int targetOffset, int length) {
        MemorySegment.copy(memory, JAVA_BYTE, page + offset, target, targetOffset, length);
    }

    private void write(int offset, byte[] source, int sourceOffset, int length) {
        MemorySegment.copy(source, sourceOffset, memory, JAVA_BYTE, page + offset, length);
    }

    private void move(int from, int to, int length) {
        MemorySegment.copy(memory, page + from, memory, page + to, length);
    }
}
