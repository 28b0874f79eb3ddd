package io.thermocline.perf.peer;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open key-value store, safe for many threads. It lives until its process is killed. */
public interface Peer {
    record Row(byte[] key, byte[] value) {}

    /** Writes the rows, whose keys ascend, in one transaction or batch. */
    void load(List<Row> rows);

    /** Does what the store's makers advise after loading. */
    void settle();

    byte @Nullable [] get(byte[] key);

    void put(byte[] key, byte[] value);

    /** Hands over the values of up to {@code count} rows, from a key on. */
    void scan(byte[] from, int count, Consumer<byte[]> values);

    /** Where there are none, the operating system's counts speak for the store. */
    default PeerCounters counters() {
        return PeerCounters.NONE;
    }

    /** Whether one of the store's files belongs to its log. */
    default boolean isLog(Path file) {
        return false;
    }
}
