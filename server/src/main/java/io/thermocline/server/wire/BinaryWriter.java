package io.thermocline.server.wire;

import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.Oid;
import io.thermocline.sql.type.SqlType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** Writes values in PostgreSQL's binary forms. Times count from the year 2000, as they do in our own rows. */
final class BinaryWriter {
    static final int JSONB_VERSION = 1;

    private BinaryWriter() {}

    static void write(Output out, SqlType type, Object value) {
        var _ = switch (type.kind()) {
            case BOOLEAN -> out.int8((Boolean) value ? 1 : 0);
            case SMALLINT -> out.int16(((Long) value).intValue());
            case INTEGER -> out.int32(((Long) value).intValue());
            case BIGINT -> out.int64((Long) value);
            case NUMERIC -> BinaryNumeric.write(out, (BigDecimal) value);
            case REAL -> out.int32(Float.floatToIntBits((Float) value));
            case DOUBLE -> out.int64(Double.doubleToLongBits((Double) value));
            case UNKNOWN, CHAR, VARCHAR, TEXT, JSON -> out.text((String) value);
            case BYTEA -> out.bytes((byte[]) value);
            case DATE -> out.int32(DateTimes.toDays((LocalDate) value));
            case TIME -> out.int64(DateTimes.toMicros((LocalTime) value));
            case TIMESTAMP -> out.int64(DateTimes.toMicros((LocalDateTime) value));
            case TIMESTAMPTZ -> out.int64(DateTimes.toMicros((Instant) value));
            case INTERVAL ->
                out.int64(((Interval) value).micros())
                        .int32(((Interval) value).days())
                        .int32(((Interval) value).months());
            case UUID ->
                out.int64(((UUID) value).getMostSignificantBits()).int64(((UUID) value).getLeastSignificantBits());
            case JSONB -> out.int8(JSONB_VERSION).text(value.toString());
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC -> out.int32((int) ((Oid) value).number());
            case ARRAY -> writeArray(out, type, (List<?>) value);
        };
    }

    /** The dimensions, whether there are NULLs, the element type; a length and a lower bound; the elements. */
    private static Output writeArray(Output out, SqlType type, List<?> elements) {
        out.int32(elements.isEmpty() ? 0 : 1)
                .int32(elements.stream().anyMatch(Objects::isNull) ? 1 : 0)
                .int32(type.requireElement().oid());
        if (!elements.isEmpty()) {
            out.int32(elements.size()).int32(type.equals(SqlType.VECTOR) ? 0 : 1);
        }
        for (Object element : elements) {
            if (element == null) {
                out.int32(-1);
            } else {
                int start = out.beginValue();
                write(out, type.requireElement(), element);
                out.endValue(start);
            }
        }
        return out;
    }
}
