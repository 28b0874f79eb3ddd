package io.thermocline.perf.peer;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open key-value store, safe for many threads. */
public interface Peer extends AutoCloseable {
    record Row(byte[] key, byte[] value) {}

    /** Writes the rows in one transaction or batch. */
    void load(List<Row> rows);

    /** Does what the store's makers advise after loading. */
    void settle();

    byte @Nullable [] get(byte[] key);

    void put(byte[] key, byte[] value);

    PeerCounters counters();

    /** Whether one of the store's files belongs to its log. */
    boolean isLog(Path file);

    @Override
    void close();
}
