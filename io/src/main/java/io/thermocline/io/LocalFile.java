package io.thermocline.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * A real file. An interrupt closes a {@code FileChannel} for all its users, so this uses the asynchronous channel, with
 * an executor that runs each call at once on the calling thread.
 */
final class LocalFile implements DiskFile {
    private static final ExecutorService CALLING_THREAD = new CallingThreadExecutor();

    private final Path path;
    private final AsynchronousFileChannel channel;

    private LocalFile(Path path, AsynchronousFileChannel channel) {
        this.path = path;
        this.channel = channel;
    }

    static LocalFile open(Path path, OpenOption... options) throws IOException {
        return new LocalFile(path, channel(path, options));
    }

    static AsynchronousFileChannel channel(Path path, OpenOption... options) throws IOException {
        return AsynchronousFileChannel.open(path, Set.copyOf(List.of(options)), CALLING_THREAD, OwnerOnly.file(path));
    }

    @Override
    public Path path() {
        return path;
    }

    @Override
    public long size() {
        try {
            return channel.size();
        } catch (IOException e) {
            throw DiskException.of("measure", path, e);
        }
    }

    @Override
    public int read(long position, MemorySegment buffer) {
        ByteBuffer bytes = buffer.asByteBuffer();
        while (bytes.hasRemaining()) {
            int count = outcome("read", channel.read(bytes, position + bytes.position()));
            if (count <= 0 || count % Disk.BLOCK_BYTES != 0) {
                break;
            }
        }
        return bytes.position();
    }

    @Override
    public void write(long position, MemorySegment buffer) {
        ByteBuffer bytes = buffer.asByteBuffer();
        while (bytes.hasRemaining()) {
            outcome("write", channel.write(bytes, position + bytes.position()));
        }
    }

    private int outcome(String action, Future<Integer> call) {
        try {
            return Uninterruptibly.get(call);
        } catch (ExecutionException e) {
            throw DiskException.of(action, path, e.getCause() instanceof IOException io ? io : new IOException(e));
        }
    }

    @Override
    public void sync() {
        try {
            channel.force(false);
        } catch (IOException e) {
            throw DiskException.of("sync", path, e);
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw DiskException.of("close", path, e);
        }
    }

    private static final class CallingThreadExecutor extends AbstractExecutorService {
        @Override
        public void execute(Runnable task) {
            task.run();
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
