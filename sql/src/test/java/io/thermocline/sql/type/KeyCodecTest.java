package io.thermocline.sql.type;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class KeyCodecTest {
    private static byte[] key(SqlType type, Object value, boolean descending, boolean nullsFirst) {
        ByteWriter out = new ByteWriter();
        KeyCodec.write(out, type, value, descending, nullsFirst);
        return out.toArray();
    }

    @ParameterizedTest
    @MethodSource("io.thermocline.sql.type.Samples#comparableTypes")
    void keysSortAsTheirValuesDoAndNoneStartsAnother(SqlType type) {
        Samples samples = new Samples(1);
        List<Object> values =
                Stream.generate(() -> samples.valueOrNull(type)).limit(500).toList();
        for (boolean descending : List.of(false, true)) {
            Comparator<Object> order = descending ? type.order().reversed() : type.order();
            checkNeighbours(values, Comparator.nullsFirst(order), value -> key(type, value, descending, true));
            checkNeighbours(values, Comparator.nullsLast(order), value -> key(type, value, descending, false));
        }
    }

    private static void checkNeighbours(List<Object> values, Comparator<Object> order, Function<Object, byte[]> keys) {
        List<Object> sorted = values.stream().sorted(order).toList();
        for (int i = 1; i < sorted.size(); i++) {
            Object low = sorted.get(i - 1);
            Object high = sorted.get(i);
            byte[] lowKey = keys.apply(low);
            byte[] highKey = keys.apply(high);
            assertThat(Integer.signum(Arrays.compareUnsigned(lowKey, highKey)))
                    .as("%s and %s", low, high)
                    .isEqualTo(Integer.signum(order.compare(low, high)));
            assertThat(Arrays.mismatch(lowKey, highKey))
                    .as("%s starts %s", low, high)
                    .isLessThan(lowKey.length);
            assertThat(highKey[0]).as("the bound above all keys").isNotEqualTo((byte) 0xFF);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        bigint   | -17         | 09ef
        bigint   | 0           | 1a
        bigint   | 1000        | f703e8
        numeric  | 12.30       | 811c193c
        numeric  | -12.3       | 7fe3e6c3
        float8   | 1           | 80bff0000000000000
        bpchar   | 'ab '       | 80616200
        bytea    | \\x000102   | 80010101020200
        date     | 2000-01-02  | 1b
        interval | 1 mon 25:00 | 39f9d693a400
        _int4    | {1,NULL}    | 801bfe00
        jsonb    | {"a": true} | 171b80610015
        """)
    void keepsTheStoredFormat(String typeName, String text, String hex) {
        SqlType type = SqlType.named(typeName, List.of());
        Object value = TextForm.parse(type, text, new FixedEnvironment(ZoneOffset.UTC));
        assertThat(HexFormat.of().formatHex(key(type, value, false, false))).isEqualTo(hex);
    }
}
