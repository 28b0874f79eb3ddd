package io.thermocline.perf.peer;

import static java.util.Objects.requireNonNull;

import io.thermocline.Keys;
import io.thermocline.btree.BareTree;
import io.thermocline.perf.workload.Rows;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bare tree, which is built whole and can only look up. */
final class BarePeer implements Peer {
    private long rows;
    private @Nullable BareTree tree;

    @Override
    public void load(List<Row> batch) {
        rows += batch.size();
    }

    @Override
    public void settle() {
        tree = new BareTree(rows, Keys::of, Rows::initial);
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return requireNonNull(tree).get(key);
    }

    @Override
    public void put(byte[] key, byte[] value) {
        throw new UnsupportedOperationException("the bare tree cannot change");
    }

    @Override
    public void scan(byte[] from, int count, Consumer<byte[]> values) {
        throw new UnsupportedOperationException("the bare tree has no cursor");
    }
}
