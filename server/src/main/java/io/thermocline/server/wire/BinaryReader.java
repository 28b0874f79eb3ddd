package io.thermocline.server.wire;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.ArrayLimit;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.Oid;
import io.thermocline.sql.type.PgTypes;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.Texts;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads what {@link BinaryWriter} writes, and holds it to the rules that every value of its type keeps. */
public record BinaryReader(Charset charset, Environment environment) {
    /** The value takes all of {@code in}. */
    public Object read(SqlType type, ByteBuffer in) {
        try {
            Object value = value(type, in);
            if (!in.hasRemaining()) {
                return value;
            }
        } catch (BufferUnderflowException | IndexOutOfBoundsException _) {
            // Too short, where the other is too long.
        }
        throw malformed(type);
    }

    private Object value(SqlType type, ByteBuffer in) {
        return switch (type.kind()) {
            case BOOLEAN -> in.get() != 0;
            case SMALLINT -> (long) in.getShort();
            case INTEGER -> (long) in.getInt();
            // PostgreSQL's oid, which is a bigint here, has four bytes.
            case BIGINT -> in.remaining() == Integer.BYTES ? Integer.toUnsignedLong(in.getInt()) : in.getLong();
            case NUMERIC -> BinaryNumeric.read(in);
            case REAL -> in.getFloat();
            case DOUBLE -> in.getDouble();
            case UNKNOWN, CHAR, VARCHAR, TEXT, JSON -> text(type, in);
            case BYTEA -> {
                Texts.checkLength(in.remaining());
                byte[] bytes = new byte[in.remaining()];
                in.get(bytes);
                yield bytes;
            }
            case DATE -> finiteChecked(DateTimes.dateOf(in.getInt()), DateTimes::checked);
            case TIME -> time(in.getLong());
            case TIMESTAMP -> finiteChecked(DateTimes.timestampOf(in.getLong()), DateTimes::checked);
            case TIMESTAMPTZ -> finiteChecked(DateTimes.instantOf(in.getLong()), DateTimes::checked);
            case INTERVAL -> {
                long micros = in.getLong();
                int days = in.getInt();
                yield new Interval(in.getInt(), days, micros);
            }
            case UUID -> new UUID(in.getLong(), in.getLong());
            case JSONB -> {
                if (in.get() != BinaryWriter.JSONB_VERSION) {
                    throw malformed(type);
                }
                yield text(type, in);
            }
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                Oid.of(type.kind(), Integer.toUnsignedLong(in.getInt()), environment);
            case ARRAY -> array(type, in);
        };
    }

    private static <T> T finiteChecked(T time, UnaryOperator<T> check) {
        return DateTimes.isInfinite(time) ? time : check.apply(time);
    }

    private static LocalTime time(long micros) {
        if (micros < 0 || micros > DateTimes.MICROS_PER_DAY) {
            throw DateTimes.outOfRange("time");
        }
        return DateTimes.timeOf(micros);
    }

    private Object text(SqlType type, ByteBuffer in) {
        String text = Input.decode(in.array(), in.arrayOffset() + in.position(), in.remaining(), charset);
        in.position(in.limit());
        return TextForm.parse(type, text, environment);
    }

    private List<@Nullable Object> array(SqlType type, ByteBuffer in) {
        SqlType element = type.requireElement();
        int dimensions = in.getInt();
        var _ = in.getInt();
        PgTypes.Entry sent = PgTypes.find(in.getInt());
        if (sent == null
                || !(sent.type().equals(element)
                        || (sent.type().kind().isText() && element.kind().isText()))) {
            throw new SqlException(SqlState.DATATYPE_MISMATCH, "binary data is not that of an array of " + element);
        }
        if (dimensions != 0 && dimensions != 1) {
            throw dimensions < 0 ? malformed(type) : SqlException.unsupported("an array of more than one dimension");
        }
        int count = dimensions == 0 ? 0 : in.getInt();
        if (dimensions == 1 && in.getInt() != 1 && count > 0) {
            throw SqlException.unsupported("an array whose lower bound is not 1");
        }
        ArrayLimit.check(count);
        List<@Nullable Object> elements = new ArrayList<>();
        while (elements.size() != count) {
            int length = in.getInt();
            elements.add(length == -1 ? null : read(element, in.slice(in.position(), length)));
            in.position(in.position() + Math.max(0, length));
        }
        return Collections.unmodifiableList(elements);
    }

    static SqlException malformed(SqlType type) {
        return new SqlException(
                SqlState.INVALID_BINARY_REPRESENTATION, "incorrect binary data format for type " + type);
    }
}
