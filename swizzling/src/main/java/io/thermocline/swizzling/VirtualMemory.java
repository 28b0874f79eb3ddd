package io.thermocline.swizzling;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** What Linux can do with native memory and Java's allocator cannot. Other systems go without. */
public final class VirtualMemory {
    /** The largest ordinary page size of the systems that this runs on. */
    private static final long ALIGNMENT = 64 << 10;

    private static final int PROT_READ_WRITE = 0x1 | 0x2;
    private static final int MAP_PRIVATE_ANONYMOUS = 0x2 | 0x20;
    private static final long MAP_FAILED = -1;
    private static final int MADV_DONTNEED = 4;
    private static final int MADV_HUGEPAGE = 14;
    private static final int MADV_NOHUGEPAGE = 15;

    private static final @Nullable MethodHandle MMAP =
            link("mmap", FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG));
    private static final @Nullable MethodHandle MUNMAP =
            link("munmap", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG));
    private static final @Nullable MethodHandle MADVISE =
            link("madvise", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT));

    private VirtualMemory() {}

    @SuppressWarnings("restricted")
    private static @Nullable MethodHandle link(String name, FunctionDescriptor signature) {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            return null;
        }
        try {
            Linker linker = Linker.nativeLinker();
            return linker.defaultLookup()
                    .find(name)
                    .map(function -> linker.downcallHandle(function, signature))
                    .orElse(null);
        } catch (IllegalCallerException | UnsupportedOperationException e) {
            return null; // The JVM was told to deny native access.
        }
    }

    /**
     * Reserves zeroed memory that takes room only once it is touched, and then in huge pages if the system has them. Few
     * accesses to it miss the processor's cache of addresses, where nearly all to a large pool in small pages do.
     *
     * @return null if the system cannot
     */
    @SuppressWarnings("restricted")
    public static @Nullable MemorySegment reserveHuge(Arena arena, long bytes) {
        if (MMAP == null || MUNMAP == null) {
            return null;
        }
        MemorySegment start =
                (MemorySegment) call(MMAP, MemorySegment.NULL, bytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0L);
        if (start.address() == MAP_FAILED) {
            return null;
        }
        MemorySegment memory = start.reinterpret(bytes, arena, ended -> call(MUNMAP, ended, bytes));
        advise(memory, MADV_HUGEPAGE);
        return memory;
    }

    /** Whether {@link #release} has any effect here. */
    public static boolean isReleasable() {
        return MADVISE != null;
    }

    /**
     * Gives the whole system pages within some memory back but keeps their addresses, where zeros are found from then on.
     * Freeing would not do: an optimistic reader announces itself to nobody, so there is no moment at which none can be on
     * its way.
     */
    public static void release(MemorySegment memory) {
        // Or else the kernel would in time fill the gaps again, to make huge pages of what is left.
        advise(memory, MADV_NOHUGEPAGE);
        advise(memory, MADV_DONTNEED);
    }

    /** The system may decline: it may lack huge pages, or the administrator may have locked the memory. */
    private static void advise(MemorySegment memory, int advice) {
        long skipped = -memory.address() & (ALIGNMENT - 1);
        long bytes = (memory.byteSize() - skipped) & -ALIGNMENT;
        if (MADVISE != null && bytes > 0) {
            call(MADVISE, memory.asSlice(skipped), bytes, advice);
        }
    }

    private static Object call(MethodHandle function, Object... arguments) {
        try {
            return function.invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new IllegalStateException("the C library could not be called", e);
        }
    }
}
