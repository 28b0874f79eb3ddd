package io.thermocline.cold;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import org.jspecify.annotations.Nullable;

/** Page images as LZ4 blocks. The library's plain Java version needs neither native access nor JVM flags. */
final class Lz4 {
    static final int MALFORMED = -1;

    private static final LZ4Compressor COMPRESSOR = LZ4Factory.safeInstance().fastCompressor();
    private static final LZ4SafeDecompressor DECOMPRESSOR =
            LZ4Factory.safeInstance().safeDecompressor();

    private Lz4() {}

    /** The compressed image, or null if it would take no less room. */
    static @Nullable MemorySegment compress(MemorySegment image) {
        byte[] plain = image.toArray(ValueLayout.JAVA_BYTE);
        byte[] block = new byte[COMPRESSOR.maxCompressedLength(plain.length)];
        int length = COMPRESSOR.compress(plain, block);
        return length < plain.length && StoredPage.stride(length) < StoredPage.stride(plain.length)
                ? MemorySegment.ofArray(block).asSlice(0, length)
                : null;
    }

    /** Copies the image to {@code target} and returns its length, or {@link #MALFORMED}. */
    static int expand(MemorySegment block, MemorySegment target, long offset) {
        byte[] image = new byte[PageStore.MAX_IMAGE_BYTES];
        try {
            int length = DECOMPRESSOR.decompress(block.toArray(ValueLayout.JAVA_BYTE), image);
            MemorySegment.copy(image, 0, target, ValueLayout.JAVA_BYTE, offset, length);
            return length;
        } catch (LZ4Exception e) {
            return MALFORMED;
        }
    }
}
