package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.RowCodec;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.KeyCodec;
import io.thermocline.sql.type.SqlType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Packs the current row as an {@link Entry}: a key computed from it, and some of its slots. */
final class Packer {
    private static final int MAX_IDLE_BYTES = 1024;

    private final Frame frame;
    private final SortKey[] keys;
    private final SqlType[] keyTypes;
    private final RowCodec codec;
    private final Entry entry = new Entry();
    private ByteWriter out = new ByteWriter();
    private int keyBytes;
    private boolean keyHasNull;

    Packer(Frame frame, List<SortKey> keys, List<Slot> carried) {
        this.frame = frame;
        this.keys = keys.toArray(SortKey[]::new);
        this.keyTypes = keys.stream().map(key -> key.value().type()).toArray(SqlType[]::new);
        this.codec = new RowCodec(carried.stream().mapToInt(Slot::index).toArray(), types(carried));
    }

    /** For keys that are only tested for equality, and in which NULL equals NULL. */
    static Packer grouping(Frame frame, List<? extends Expr> keys, List<Slot> carried) {
        return new Packer(frame, keys.stream().map(SortKey::ascending).toList(), carried);
    }

    /** For keys that are looked up among those of {@link #grouping}, where NULL must not find NULL. */
    static Packer probing(Frame frame, List<Expr> keys, List<Slot> carried) {
        return new Packer(
                frame, keys.stream().map(key -> new SortKey(key, false, true)).toList(), carried);
    }

    static List<SqlType> types(List<? extends Expr> columns) {
        return columns.stream().map(Expr::type).toList();
    }

    /** The slots that these expressions read, each once. */
    static List<Slot> slotsOf(List<Expr> exprs) {
        Map<Integer, Slot> slots = new LinkedHashMap<>();
        exprs.forEach(expr -> Exprs.forEachSlot(expr, slot -> slots.putIfAbsent(slot.index(), slot)));
        return List.copyOf(slots.values());
    }

    /** Evaluates the key, and returns it with no value. */
    Entry key() {
        out.reset();
        keyHasNull = false;
        for (int i = 0; i < keys.length; i++) {
            Object value = keys[i].value().eval(frame);
            keyHasNull |= value == null;
            KeyCodec.write(out, keyTypes[i], value, keys[i].descending(), keys[i].nullsFirst());
        }
        keyBytes = out.length();
        return entry.view(out, keyBytes);
    }

    boolean keyHasNull() {
        return keyHasNull;
    }

    /** Adds the slots to the last {@link #key}. */
    Entry withSlots() {
        codec.write(out, frame.slots);
        return entry.view(out, keyBytes);
    }

    Entry row() {
        key();
        return withSlots();
    }

    /** Puts back the slots of a packed row, and returns whether there was one. */
    boolean restore(@Nullable Entry row) {
        if (row == null) {
            return false;
        }
        frame.environment.checkCancelled();
        codec.read(row.value(), frame.slots);
        return true;
    }

    /** Lets go of a buffer that a large row has swollen. */
    void trim() {
        if (out.array().length > MAX_IDLE_BYTES) {
            out = new ByteWriter();
            entry.forget();
        }
    }
}
