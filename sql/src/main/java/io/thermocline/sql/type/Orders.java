package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The order of each type's values. {@link KeyCodec} must agree with it. */
final class Orders {
    private static final Map<TypeKind, Comparator<Object>> SCALARS = new EnumMap<>(TypeKind.class);
    private static final Map<TypeKind, Comparator<Object>> ARRAYS = new EnumMap<>(TypeKind.class);

    static {
        for (TypeKind kind : TypeKind.values()) {
            Comparator<Object> order = scalar(kind);
            if (order != null) {
                SCALARS.put(kind, order);
                ARRAYS.put(kind, (a, b) -> compareArrays((List<?>) a, (List<?>) b, order));
            }
        }
    }

    private Orders() {}

    static Comparator<Object> of(SqlType type) {
        SqlType element = type.element();
        Comparator<Object> order = element == null ? SCALARS.get(type.kind()) : ARRAYS.get(element.kind());
        if (order == null) {
            throw missing(type);
        }
        return order;
    }

    static SqlException missing(SqlType type) {
        return new SqlException(
                SqlState.UNDEFINED_FUNCTION, "could not identify an ordering operator for type " + type);
    }

    private static @Nullable Comparator<Object> scalar(TypeKind kind) {
        return switch (kind) {
            case BOOLEAN -> (a, b) -> Boolean.compare((Boolean) a, (Boolean) b);
            case SMALLINT, INTEGER, BIGINT -> (a, b) -> Long.compare((Long) a, (Long) b);
            case NUMERIC -> (a, b) -> ((BigDecimal) a).compareTo((BigDecimal) b);
            // Adding zero turns -0 into 0.
            case REAL -> (a, b) -> Float.compare((Float) a + 0f, (Float) b + 0f);
            case DOUBLE -> (a, b) -> Double.compare((Double) a + 0d, (Double) b + 0d);
            case CHAR -> (a, b) -> Texts.compareWithoutBlanks((String) a, (String) b);
            case UNKNOWN, VARCHAR, TEXT -> (a, b) -> Texts.compare((String) a, (String) b);
            case BYTEA -> (a, b) -> Arrays.compareUnsigned((byte[]) a, (byte[]) b);
            case DATE -> (a, b) -> ((LocalDate) a).compareTo((LocalDate) b);
            case TIME -> (a, b) -> ((LocalTime) a).compareTo((LocalTime) b);
            case TIMESTAMP -> (a, b) -> ((LocalDateTime) a).compareTo((LocalDateTime) b);
            case TIMESTAMPTZ -> (a, b) -> ((Instant) a).compareTo((Instant) b);
            case INTERVAL -> (a, b) -> ((Interval) a).compareTo((Interval) b);
            case UUID -> (a, b) -> compareUuids((UUID) a, (UUID) b);
            case JSONB -> (a, b) -> JsonOrder.compare((Json) a, (Json) b);
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                (a, b) -> Long.compare(((Oid) a).number(), ((Oid) b).number());
            case JSON, ARRAY -> null;
        };
    }

    private static int compareUuids(UUID a, UUID b) {
        int high = Long.compareUnsigned(a.getMostSignificantBits(), b.getMostSignificantBits());
        return high != 0 ? high : Long.compareUnsigned(a.getLeastSignificantBits(), b.getLeastSignificantBits());
    }

    private static int compareArrays(List<?> a, List<?> b, Comparator<Object> elements) {
        for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
            Object x = a.get(i);
            Object y = b.get(i);
            int order = x == null || y == null ? Boolean.compare(x == null, y == null) : elements.compare(x, y);
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(a.size(), b.size());
    }
}
