package io.thermocline.cold;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows another control store with commits that stay on the heap. The other stays its owner's to close. */
public final class OverlayControlStore implements ControlStore {
    private final ControlStore base;

    /** Null stands for a key that is deleted. */
    private final Map<Long, byte @Nullable []> changed = new HashMap<>();

    public OverlayControlStore(ControlStore base) {
        this.base = base;
    }

    @Override
    public Path path() {
        return base.path();
    }

    @Override
    public synchronized byte @Nullable [] get(long key) {
        byte[] value = changed.containsKey(key) ? changed.get(key) : base.get(key);
        return value == null ? null : value.clone();
    }

    @Override
    public void commit(Consumer<Changes> work) {
        Map<Long, byte @Nullable []> commit = new HashMap<>();
        work.accept(new Changes() {
            @Override
            public void put(long key, byte[] value) {
                commit.put(key, value.clone());
            }

            @Override
            public void delete(long key) {
                commit.put(key, null);
            }
        });
        synchronized (this) {
            changed.putAll(commit);
        }
    }

    @Override
    public void close() {}
}
