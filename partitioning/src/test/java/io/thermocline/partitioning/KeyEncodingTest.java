package io.thermocline.partitioning;

import static io.thermocline.partitioning.KeyOrder.ASCENDING_NULLS_LAST;
import static io.thermocline.partitioning.KeyOrder.DESCENDING_NULLS_FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class KeyEncodingTest {
    /** One column of two keys. */
    record Column(KeyOrder order, Object left, Object right) {}

    @Provide
    Arbitrary<List<Column>> columns() {
        Arbitrary<?> doubles = Arbitraries.oneOf(
                Arbitraries.longs().map(Double::longBitsToDouble),
                Arbitraries.of(
                        0.0,
                        -0.0,
                        -1.0,
                        Double.NaN,
                        Double.NEGATIVE_INFINITY,
                        Double.POSITIVE_INFINITY,
                        -Double.MIN_VALUE));
        // Few symbols, so that values often share a prefix. UTF-16 would sort the last two the other way.
        Arbitrary<?> texts = Arbitraries.of(0, 1, 0x61, 0xe9, 0xffff, 0x1f600)
                .map(Character::toString)
                .list()
                .ofMaxSize(3)
                .map(parts -> String.join("", parts));
        Arbitrary<?> bytes = Arbitraries.of((byte) 0, (byte) 1, (byte) 0x80, (byte) 0xff)
                .array(byte[].class)
                .ofMaxSize(3);
        return Arbitraries.oneOf(Stream.of(Arbitraries.longs(), Arbitraries.of(false, true), doubles, texts, bytes)
                        .map(KeyEncodingTest::column)
                        .toList())
                .list()
                .ofMinSize(1)
                .ofMaxSize(4);
    }

    private static Arbitrary<Column> column(Arbitrary<?> type) {
        Arbitrary<Object> values = type.asGeneric().injectNull(0.15);
        return Combinators.combine(Arbitraries.of(KeyOrder.class), values, values, Arbitraries.of(false, true))
                .as((order, left, right, tie) -> new Column(order, left, tie ? left : right));
    }

    @Property(tries = 5000, seed = "1")
    void keysSortAsTheirColumnsDo(@ForAll("columns") List<Column> columns) {
        int expected = columns.stream()
                .mapToInt(KeyEncodingTest::compare)
                .filter(sign -> sign != 0)
                .findFirst()
                .orElse(0);
        int actual = Arrays.compareUnsigned(encode(columns, Column::left), encode(columns, Column::right));
        assertThat(Integer.signum(actual)).isEqualTo(Integer.signum(expected));
    }

    @Property(tries = 2000, seed = "1")
    void columnsComeBack(@ForAll("columns") List<Column> columns) {
        byte[] key = encode(columns, Column::left);
        KeyDecoder decoder = new KeyDecoder(key);
        for (Column column : columns) {
            KeyOrder order = column.order();
            assertThat(decoder.skipNull(order)).isEqualTo(column.left() == null);
            switch (column.left()) {
                case null -> {}
                case Long value -> assertThat(decoder.readLong(order)).isEqualTo(value);
                case Boolean value -> assertThat(decoder.readBoolean(order)).isEqualTo(value);
                case Double value ->
                    assertThat(Double.compare(decoder.readDouble(order), value + 0.0))
                            .isZero();
                case String value -> assertThat(decoder.readText(order)).isEqualTo(value);
                default -> assertThat(decoder.readBytes(order)).isEqualTo(column.left());
            }
        }
        assertThat(decoder.offset()).isEqualTo(key.length);
    }

    @Test
    void theEncodingNeverChanges() {
        byte[] key = new KeyEncoder()
                .addLong(7, ASCENDING_NULLS_LAST)
                .reset()
                .addLong(1, ASCENDING_NULLS_LAST)
                .addDouble(-2, ASCENDING_NULLS_LAST)
                .addText("a\0", DESCENDING_NULLS_FIRST)
                .addBoolean(true, ASCENDING_NULLS_LAST)
                .addNull(ASCENDING_NULLS_LAST)
                .addNull(DESCENDING_NULLS_FIRST)
                .toBytes();
        assertThat(HexFormat.of().formatHex(key))
                .isEqualTo("018000000000000001 013fffffffffffffff 019eff00ffff 0101 02 00".replace(" ", ""));
    }

    @Test
    void whatCannotBeAKeyIsRefused() {
        assertThatThrownBy(() -> new KeyEncoder().addText("a\ud800", ASCENDING_NULLS_LAST))
                .hasMessageContaining("surrogate");
        assertThatThrownBy(() -> new KeyEncoder().addBytes(new byte[40_000], ASCENDING_NULLS_LAST))
                .hasMessageContaining("64 KiB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "02", "0161", "016100", "0100010000", "01c30000"})
    void aMalformedKeyIsDamage(String hex) {
        KeyDecoder decoder = new KeyDecoder(HexFormat.of().parseHex(hex));
        assertThatThrownBy(() -> decoder.readText(ASCENDING_NULLS_LAST)).isInstanceOf(DamageException.class);
    }

    private static byte[] encode(List<Column> columns, Function<Column, Object> side) {
        KeyEncoder encoder = new KeyEncoder();
        for (Column column : columns) {
            KeyOrder order = column.order();
            switch (side.apply(column)) {
                case null -> encoder.addNull(order);
                case Long value -> encoder.addLong(value, order);
                case Boolean value -> encoder.addBoolean(value, order);
                case Double value -> encoder.addDouble(value, order);
                case String value -> encoder.addText(value, order);
                case Object value -> encoder.addBytes((byte[]) value, order);
            }
        }
        return encoder.toBytes();
    }

    private static int compare(Column column) {
        Comparator<Object> values = KeyEncodingTest::compareValues;
        String order = column.order().name();
        values = order.startsWith("DESCENDING") ? values.reversed() : values;
        return (order.endsWith("FIRST") ? Comparator.nullsFirst(values) : Comparator.nullsLast(values))
                .compare(column.left(), column.right());
    }

    private static int compareValues(Object left, Object right) {
        return switch (left) {
            case Long value -> value.compareTo((Long) right);
            case Boolean value -> value.compareTo((Boolean) right);
            case Double value -> Double.compare(value + 0.0, (Double) right + 0.0);
            case String value ->
                Arrays.compare(
                        value.codePoints().toArray(),
                        ((String) right).codePoints().toArray());
            default -> Arrays.compareUnsigned((byte[]) left, (byte[]) right);
        };
    }
}
