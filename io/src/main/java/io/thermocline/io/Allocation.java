package io.thermocline.io;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Lengthens a real file by bytes that take room. Java's own means would leave a hole, which takes none. */
final class Allocation {
    /** Up to this much is written sooner than the C library is linked. */
    private static final long MAX_WRITTEN_BYTES = 2 * Sizes.MIB;

    private static final int BUFFER_BYTES = 256 * 1024;

    private Allocation() {}

    static void extend(DiskFile file, long bytes) {
        long from = file.size() & -Disk.BLOCK_BYTES;
        CLibrary library = bytes > MAX_WRITTEN_BYTES ? CLibrary.LINKED : null;
        // Whatever has kept the library from it, writing either works or says why not.
        if (library == null || !library.tryAllocate(file.path(), from, bytes - from)) {
            write(file, file.size() & -Disk.BLOCK_BYTES, bytes);
        }
    }

    private static void write(DiskFile file, long from, long to) {
        // Not zeros, for which a file system that compresses would set nothing aside.
        byte[] noise = new byte[BUFFER_BYTES];
        new SplittableRandom().nextBytes(noise);
        try (Arena arena = Arena.ofShared()) {
            MemorySegment buffer = arena.allocate(BUFFER_BYTES, Disk.BLOCK_BYTES);
            buffer.copyFrom(MemorySegment.ofArray(noise));
            for (long at = from; at < to; at += BUFFER_BYTES) {
                file.write(at, buffer.asSlice(0, Math.min(BUFFER_BYTES, to - at)));
            }
        }
    }

    /** Linux's way to set blocks aside without writing them. */
    private record CLibrary(MethodHandle open, MethodHandle allocate, MethodHandle close) {
        static final @Nullable CLibrary LINKED = link();

        private static final int O_WRONLY = 1;

        private static @Nullable CLibrary link() {
            if (!"Linux".equals(System.getProperty("os.name"))) {
                return null;
            }
            try {
                return new CLibrary(
                        function(
                                "open",
                                FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT),
                                Linker.Option.firstVariadicArg(2)),
                        function("posix_fallocate", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG)),
                        function("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT)));
            } catch (IllegalCallerException | UnsupportedOperationException | NoSuchElementException e) {
                return null; // The JVM was told to deny native access, or the system lacks a function.
            }
        }

        @SuppressWarnings("restricted")
        private static MethodHandle function(String name, FunctionDescriptor signature, Linker.Option... options) {
            Linker linker = Linker.nativeLinker();
            return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature, options);
        }

        boolean tryAllocate(Path file, long offset, long length) {
            // The name as Java itself would hand it to the system.
            Charset names = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
            byte[] name = (file.toAbsolutePath() + "\0").getBytes(names);
            try (Arena arena = Arena.ofConfined()) {
                MemorySegment text = arena.allocate(name.length).copyFrom(MemorySegment.ofArray(name));
                int descriptor = (int) open.invokeExact(text, O_WRONLY);
                if (descriptor < 0) {
                    return false;
                }
                int error = (int) allocate.invokeExact(descriptor, offset, length);
                var _ = (int) close.invokeExact(descriptor);
                return error == 0;
            } catch (RuntimeException | Error e) {
                throw e;
            } catch (Throwable e) {
                throw new IllegalStateException("posix_fallocate could not be called", e);
            }
        }
    }
}
