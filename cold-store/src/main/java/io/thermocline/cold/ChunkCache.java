package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.DiskException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;

/** Keeps chunks in frames, replacing them by a clock. Called with the state lock, which it releases for I/O. */
final class ChunkCache {
    private static final int MAX_EXTRA_FRAMES = 16;

    private final StateLock lock;
    private final ControlStore control;
    private final ScratchFile scratch;
    private final Buffers frames;
    private final Traffic traffic;
    private final ArrayDeque<Chunk> clock = new ArrayDeque<>();
    private int extraFrames;

    ChunkCache(StateLock lock, ControlStore control, ScratchFile scratch, Buffers frames, Traffic traffic) {
        this.lock = lock;
        this.control = control;
        this.scratch = scratch;
        this.frames = frames;
        this.traffic = traffic;
    }

    /** Returns the chunk's frame, which it keeps at least until the caller next releases the lock. */
    MemorySegment load(Chunk chunk) {
        while (chunk.frame == null) {
            if (chunk.busy) {
                lock.await();
            } else {
                whileBusy(chunk, () -> fill(chunk));
            }
        }
        chunk.referenced = true;
        return chunk.frame;
    }

    /** Notes that the control store now holds the chunk's newest entries. */
    void stored(Chunk chunk) {
        if (!chunk.busy) {
            chunk.dirty = false;
            chunk.home = chunk.storedPages == 0 ? Chunk.Home.NOWHERE : Chunk.Home.CONTROL_STORE;
            scratch.release(chunk.scratchBlock);
            chunk.scratchBlock = ScratchFile.NO_BLOCK;
        }
    }

    private void fill(Chunk chunk) {
        while (frames.isExhausted()) {
            evictOrWait();
        }
        MemorySegment frame = frames.take();
        try {
            lock.releasedFor(() -> read(chunk, frame));
        } catch (RuntimeException e) {
            frames.give(frame);
            throw e;
        }
        chunk.frame = frame;
        clock.add(chunk);
    }

    private void read(Chunk chunk, MemorySegment frame) {
        switch (chunk.home) {
            case NOWHERE -> frame.fill((byte) 0);
            case SCRATCH_FILE -> scratch.read(chunk.scratchBlock, frame);
            case CONTROL_STORE -> {
                traffic.directoryReads.increment();
                byte[] entries = ControlKey.require(control, chunk.key());
                if (entries.length != Chunk.BYTES) {
                    throw ControlKey.damage(control.path(), chunk.key(), "is not a chunk of the page directory");
                }
                traffic.bytesRead.add(entries.length);
                frame.copyFrom(MemorySegment.ofArray(entries));
            }
        }
    }

    private void evictOrWait() {
        Chunk victim = clock.poll();
        if (victim == null) {
            lock.await(); // Every frame is being read or written.
        } else if (victim.referenced) {
            victim.referenced = false;
            clock.add(victim);
        } else {
            try {
                whileBusy(victim, () -> evict(victim));
            } catch (DiskException e) {
                makeRoomWithoutWriting(e);
            }
        }
    }

    /** A disk that takes no writes must not stop reads. */
    private void makeRoomWithoutWriting(DiskException failure) {
        Chunk clean = clock.stream().filter(chunk -> !chunk.dirty).findFirst().orElse(null);
        if (clean != null) {
            clock.remove(clean);
            evict(clean);
        } else if (extraFrames < MAX_EXTRA_FRAMES) {
            extraFrames++;
            frames.stretch();
        } else {
            throw failure;
        }
    }

    private void evict(Chunk chunk) {
        MemorySegment frame = requireNonNull(chunk.frame);
        chunk.frame = null;
        if (chunk.dirty) {
            if (chunk.scratchBlock == ScratchFile.NO_BLOCK) {
                chunk.scratchBlock = scratch.allocate();
            }
            try {
                lock.releasedFor(() -> scratch.write(chunk.scratchBlock, frame));
            } catch (RuntimeException e) {
                chunk.frame = frame;
                clock.add(chunk);
                throw e;
            }
            chunk.home = Chunk.Home.SCRATCH_FILE;
            chunk.dirty = false;
        }
        frames.give(frame);
    }

    private void whileBusy(Chunk chunk, Runnable work) {
        chunk.busy = true;
        try {
            work.run();
        } finally {
            chunk.busy = false;
            lock.signalAll();
        }
    }
}
