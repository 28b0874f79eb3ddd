package io.thermocline.sql.function;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Json;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.sql.type.ValueCodec;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The aggregates whose result holds every row: strings, arrays and JSON. */
final class Gatherings {
    private Gatherings() {}

    static Accumulator array() {
        return new Listed<@Nullable Object>((row, _) -> row[0], items -> ArrayFunctions.collect(items.iterator()));
    }

    static Accumulator jsonArray(SqlType type) {
        String separator = type.kind() == TypeKind.ARRAY ? ", \n " : ", ";
        return new Listed<String>(
                (row, zone) -> JsonText.FORM.from(type, row[0], zone),
                items -> JsonText.join("[", items.stream(), separator, "]"));
    }

    static Accumulator jsonbArray(SqlType type) {
        return new Listed<Json>((row, zone) -> JsonTree.FORM.from(type, row[0], zone), JsonTree.FORM::array);
    }

    static <T> Accumulator object(Call call, JsonForm<T> form, Function<List<Map.Entry<String, T>>, Object> finish) {
        return new Listed<Map.Entry<String, T>>((row, zone) -> member(call, form, row, zone), finish);
    }

    private static <T> Map.Entry<String, T> member(Call call, JsonForm<T> form, @Nullable Object[] row, ZoneId zone) {
        Object key = row[0];
        if (key == null) {
            throw Errors.invalid("field name must not be null");
        }
        return Map.entry(JsonText.key(call.parameter(0), key, zone), form.from(call.parameter(1), row[1], zone));
    }

    private static final class Listed<T extends @Nullable Object> implements Accumulator {
        /** A slot of the list, and what an item takes beyond the values it was made from. */
        private static final long ITEM_BYTES = 24;

        interface Item<T extends @Nullable Object> {
            T of(@Nullable Object[] row, ZoneId zone);
        }

        private final Item<T> item;
        private final Function<List<T>, Object> finish;
        private final List<T> items = new ArrayList<>();
        private long bytes = BASE_BYTES;

        Listed(Item<T> item, Function<List<T>, Object> finish) {
            this.item = item;
            this.finish = finish;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            Limits.elements(items.size() + 1L);
            items.add(item.of(arguments, e.zone()));
            for (Object argument : arguments) {
                bytes += ITEM_BYTES + ValueCodec.heapBytes(argument);
            }
        }

        @Override
        public @Nullable Object result() {
            return items.isEmpty() ? null : finish.apply(items);
        }

        @Override
        public boolean keepsRows() {
            return true;
        }

        @Override
        public long heapBytes() {
            return bytes;
        }
    }

    /** Texts or byteas, each but the first after its own row's delimiter. */
    static final class Joined implements Accumulator {
        private final boolean binary;
        private @Nullable StringBuilder out;

        Joined(boolean binary) {
            this.binary = binary;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            out = out == null ? new StringBuilder() : Limits.append(out, text(arguments[1]));
            Limits.append(out, text(arguments[0]));
        }

        @Override
        public @Nullable Object result() {
            if (out == null) {
                return null;
            }
            return binary ? out.toString().getBytes(ISO_8859_1) : out.toString();
        }

        @Override
        public boolean keepsRows() {
            return true;
        }

        @Override
        public long heapBytes() {
            return BASE_BYTES + (out == null ? 0 : (long) Character.BYTES * out.capacity());
        }

        private String text(@Nullable Object value) {
            return value == null ? "" : binary ? TextOperators.latin1(value) : (String) value;
        }
    }
}
