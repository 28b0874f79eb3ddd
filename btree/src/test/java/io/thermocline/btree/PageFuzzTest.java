package io.thermocline.btree;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Mutations;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Swip;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Pages that pass their checksums, but which no writer of ours would make. */
final class PageFuzzTest {
    private final MemorySegment memory = MemorySegment.ofArray(new byte[Frames.PAGE_BYTES]);
    private final Node node = new Node(memory, 0);

    @Property(seed = "1", tries = 20_000)
    void aPageIsRefusedOrCanBeSearchedAndEmptiedWithinItsFrame(@ForAll Random random) {
        byte[] valid = image(random);
        assertThat(load(valid)).isTrue();
        if (!load(Mutations.of(valid, random))) {
            return;
        }
        node.search(key(random.nextInt(1000)));
        ValueBuffer value = new ValueBuffer();
        for (int index = node.count() - 1; index >= 0; index--) {
            node.readValue(index, value);
            assertThat(node.level() > 0 && Swip.isSwizzled(node.swip(index))).isFalse();
            node.remove(index);
        }
        assertThat(node.usedBytes()).isZero();
    }

    private byte[] image(Random random) {
        int level = random.nextInt(2);
        node.format(level, key(0), random.nextBoolean() ? key(1000) : null);
        for (int index = 0, count = 1 + random.nextInt(12); index < count; index++) {
            if (level > 0) {
                node.insertChild(index, key(index), 1 + index);
            } else {
                node.insert(index, key(index), new byte[20], 0, random.nextInt(20));
            }
        }
        byte[] page = memory.toArray(JAVA_BYTE);
        return Arrays.copyOf(page, Node.pack(page));
    }

    private boolean load(byte[] image) {
        memory.fill((byte) 0).copyFrom(MemorySegment.ofArray(image));
        return new NodeFormat().unpack(memory, 0, image.length);
    }

    private static byte[] key(int number) {
        return "key %04d of a page".formatted(number).getBytes(UTF_8);
    }
}
