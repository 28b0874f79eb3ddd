package io.thermocline.swizzling;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * Gives memory back to the operating system but keeps its addresses, where zeros are found from then on. Freeing it
 * would not do: an optimistic reader announces itself to nobody, so there is no moment at which none can be on its way.
 */
public final class UnusedMemory {
    /** The largest page size of the systems that this runs on. */
    private static final long ALIGNMENT = 64 << 10;

    private static final int MADV_DONTNEED = 4;
    private static final @Nullable MethodHandle MADVISE = link();

    private UnusedMemory() {}

    @SuppressWarnings("restricted")
    private static @Nullable MethodHandle link() {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            return null;
        }
        FunctionDescriptor signature = FunctionDescriptor.of(
                ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.JAVA_LONG, ValueLayout.JAVA_INT);
        try {
            Linker linker = Linker.nativeLinker();
            return linker.defaultLookup()
                    .find("madvise")
                    .map(function -> linker.downcallHandle(function, signature))
                    .orElse(null);
        } catch (IllegalCallerException | UnsupportedOperationException e) {
            return null; // The JVM was told to deny native access.
        }
    }

    /** Whether {@link #release} has any effect here. */
    public static boolean isReleasable() {
        return MADVISE != null;
    }

    /** Releases the whole system pages within native memory whose contents no longer matter. */
    public static void release(MemorySegment memory) {
        long skipped = -memory.address() & (ALIGNMENT - 1);
        long bytes = (memory.byteSize() - skipped) & -ALIGNMENT;
        if (MADVISE == null || bytes <= 0) {
            return;
        }
        try {
            // It fails only for memory that the administrator has locked, which is then meant to stay.
            var _ = (int) MADVISE.invokeExact(memory.asSlice(skipped), bytes, MADV_DONTNEED);
        } catch (Throwable e) {
            throw new IllegalStateException("madvise could not be called", e);
        }
    }
}
