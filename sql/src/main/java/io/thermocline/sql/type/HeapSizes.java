package io.thermocline.sql.type;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Estimates of the heap that values take, for a 64-bit JVM with compressed references. */
final class HeapSizes {
    private static final int SMALL_OBJECT = 24;
    private static final int LIST = 64;
    private static final int MAP_ENTRY = 40;

    private HeapSizes() {}

    static long of(@Nullable Object value) {
        return switch (value) {
            case null -> 0;
            case Long _ -> SMALL_OBJECT;
            case String text -> 2 * SMALL_OBJECT + 2L * text.length();
            case BigDecimal number -> number.precision() <= Numbers.LONG_DIGITS ? 40 : 96 + number.precision() / 2;
            case Boolean _ -> 0;
            case byte[] bytes -> SMALL_OBJECT + bytes.length;
            case LocalDateTime _ -> 3 * SMALL_OBJECT;
            case UUID _, Interval _ -> 32;
            case Oid oid -> SMALL_OBJECT + of(oid.name());
            case List<?> list -> ofAll(list, Integer.BYTES);
            case Json.Num(BigDecimal number) -> SMALL_OBJECT + of(number);
            case Json.Str(String text) -> SMALL_OBJECT + of(text);
            case Json.Arr(List<Json> items) -> SMALL_OBJECT + of(items);
            case Json.Obj object ->
                ofAll(object.members().keySet(), MAP_ENTRY)
                        + ofAll(object.members().values(), 0);
            default -> SMALL_OBJECT;
        };
    }

    private static long ofAll(Collection<?> values, int bytesPerSlot) {
        long bytes = LIST;
        for (Object value : values) {
            bytes += bytesPerSlot + of(value);
        }
        return bytes;
    }
}
