package io.thermocline.sql.table;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ValueCodec;
import io.thermocline.transaction.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** A table's definition, joined to its stores. It may be used only under a lock on the table. */
public final class StoredTable {
    private final TableDef definition;
    private final List<StoredIndex> indexes = new ArrayList<>();
    private final Tables.Memory memory;
    final OpenTablespace tablespace;
    final ValueCodec[] codecs;

    StoredTable(TableDef definition, Stores stores, OpenTablespace tablespace, Tables.Memory memory) {
        this.definition = definition;
        this.tablespace = tablespace;
        this.memory = memory;
        this.codecs = definition.columns().stream()
                .map(column -> ValueCodec.of(column.type()))
                .toArray(ValueCodec[]::new);
        indexes.add(new StoredIndex(
                definition,
                definition.primaryKey(),
                stores.get(definition.tree().store())));
        for (IndexDef index : definition.indexes()) {
            if (index.role() != IndexDef.Role.PRIMARY_KEY) {
                indexes.add(new StoredIndex(
                        definition, index, stores.get(index.tree().store())));
            }
        }
    }

    public TableDef definition() {
        return definition;
    }

    /** The table's own tree. */
    public StoredIndex primary() {
        return indexes.getFirst();
    }

    /** All its trees, its own first. */
    public List<StoredIndex> indexes() {
        return indexes;
    }

    public StoredIndex index(long id) {
        return indexes.stream()
                .filter(index -> !index.parts().isEmpty() && index.definition().id() == id)
                .findFirst()
                .orElseThrow();
    }

    public long pages() {
        return primary().store.pages();
    }

    /** Those from the last sample, or from a new one if the table has outgrown that. */
    public Statistics statistics() {
        Statistics known = memory.statistics;
        return known != null && known.describes(this) ? known : analyze();
    }

    /** Takes a new sample. */
    public Statistics analyze() {
        Statistics sampled = new Statistics(this);
        memory.statistics = sampled;
        return sampled;
    }

    boolean isLatest(Statistics statistics) {
        return statistics.equals(memory.statistics);
    }

    /**
     * The key for a new row of a table without a primary key: a mark, a byte for the length, then the number. No primary
     * key begins with the mark, so a table that loses its key can leave the rows where they are.
     */
    byte[] nextRowNumber() {
        AtomicLong last = memory.lastRowNumber;
        if (last.get() == 0) {
            byte[] highest = primary().store.highestKey();
            if (highest != null && highest[0] == (byte) StoredIndex.AFTER_VALUES) {
                ByteReader in = new ByteReader(highest);
                in.skip(1);
                last.compareAndSet(0, in.readFixed(in.readByte()));
            }
        }
        long number = last.incrementAndGet();
        byte[] key = new byte[2 + Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(number), Byte.SIZE)];
        key[0] = (byte) StoredIndex.AFTER_VALUES;
        key[1] = (byte) (key.length - 2);
        for (int i = key.length - 1; i > 1; i--, number >>= Byte.SIZE) {
            key[i] = (byte) number;
        }
        return key;
    }
}
