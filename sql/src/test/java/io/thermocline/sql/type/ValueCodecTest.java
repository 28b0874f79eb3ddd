package io.thermocline.sql.type;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValueCodecTest {
    private static byte[] bytesOf(SqlType type, Object value) {
        ByteWriter out = new ByteWriter();
        ValueCodec.of(type).write(out, value);
        return out.toArray();
    }

    @ParameterizedTest
    @MethodSource("io.thermocline.sql.type.Samples#types")
    void readsAndSkipsExactlyWhatWasWritten(SqlType type) {
        Samples samples = new Samples(2);
        ValueCodec codec = ValueCodec.of(type);
        List<Object> values =
                Stream.generate(() -> samples.value(type)).limit(300).toList();
        ByteWriter out = new ByteWriter();
        values.forEach(value -> codec.write(out, value));
        ByteReader reading = new ByteReader(out.toArray());
        ByteReader skipping = new ByteReader(out.toArray());
        for (Object value : values) {
            assertThat(Samples.exactly(codec.read(reading))).isEqualTo(Samples.exactly(value));
            codec.skip(skipping);
            assertThat(skipping.position()).isEqualTo(reading.position());
        }
        assertThat(reading.hasMore()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("io.thermocline.sql.type.Samples#types")
    void reportsBytesThatEndTooSoonAsDamage(SqlType type) {
        Samples samples = new Samples(3);
        Random random = new Random(3);
        for (int round = 0; round < 20; round++) {
            byte[] whole = bytesOf(type, samples.value(type));
            byte[] cut = Arrays.copyOf(whole, random.nextInt(whole.length));
            assertThatThrownBy(() -> ValueCodec.of(type).read(new ByteReader(cut)))
                    .isInstanceOf(DamageException.class);
            assertThatThrownBy(() -> ValueCodec.of(type).skip(new ByteReader(cut)))
                    .isInstanceOf(DamageException.class);
        }
    }

    /** Pages have checksums. The codec's part is only to fail in no other way. */
    @ParameterizedTest
    @MethodSource("io.thermocline.sql.type.Samples#types")
    void readsAChangedByteAsSomeValueOrAsDamage(SqlType type) {
        Samples samples = new Samples(4);
        Random random = new Random(4);
        for (int round = 0; round < 200; round++) {
            byte[] bytes = bytesOf(type, samples.value(type));
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                Object value = ValueCodec.of(type).read(new ByteReader(bytes));
                assertThat(bytesOf(type, value)).isNotEmpty();
            } catch (DamageException e) {
                assertThat(e).hasMessageContaining("damaged at byte");
            }
        }
    }

    @Test
    void storesTypesWithTheirModifiers() {
        List<SqlType> types = new ArrayList<>(Samples.types());
        types.add(SqlType.named("numeric", List.of(5, -1)));
        types.add(SqlType.named("_varchar", List.of(300)));
        types.add(SqlType.named("interval day to second", List.of(3)));
        for (SqlType type : types) {
            ByteWriter out = new ByteWriter();
            ValueCodec.writeType(out, type);
            assertThat(ValueCodec.readType(new ByteReader(out.toArray()))).isEqualTo(type);
        }
        assertThatThrownBy(() -> ValueCodec.readType(new ByteReader(new byte[] {1, 1, 1})))
                .isInstanceOf(DamageException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        bigint    | -17                 | 21
        bigint    | 1000                | d00f
        numeric   | 12.30               | 049c13
        float8    | 1                   | 3ff0000000000000
        text      | é                   | 02c3a9
        date      | 2000-01-02          | 02
        timestamp | 2000-01-01 00:00:01 | 80897a
        interval  | 1 mon -2 days       | 020300
        _int4     | {1,NULL}            | 02010200
        jsonb     | {"a": true}         | 050601016102
        """)
    void keepsTheStoredFormat(String typeName, String text, String hex) {
        SqlType type = SqlType.named(typeName, List.of());
        Object value = TextForm.parse(type, text, new FixedEnvironment(ZoneOffset.UTC));
        assertThat(HexFormat.of().formatHex(bytesOf(type, value))).isEqualTo(hex);
    }
}
