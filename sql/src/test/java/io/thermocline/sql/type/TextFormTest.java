package io.thermocline.sql.type;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.SqlException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TextFormTest {
    private static final List<ZoneId> ZONES =
            List.of(ZoneOffset.UTC, ZoneId.of("America/St_Johns"), ZoneId.of("Asia/Kathmandu"));

    @ParameterizedTest
    @MethodSource("io.thermocline.sql.type.Samples#types")
    void readsBackWhatItPrints(SqlType type) {
        Samples samples = new Samples(5);
        for (int round = 0; round < 300; round++) {
            ZoneId zone = ZONES.get(round % ZONES.size());
            Object value = samples.value(type);
            String text = TextForm.format(type, value, zone);
            assertThat(Samples.exactly(TextForm.parse(type, text, new FixedEnvironment(zone))))
                    .as(text)
                    .isEqualTo(Samples.exactly(value));
        }
    }

    @ParameterizedTest
    @MethodSource("io.thermocline.sql.type.Samples#types")
    void readsMangledTextAsAStorableValueOrADataError(SqlType type) {
        Samples samples = new Samples(6);
        Random random = new Random(6);
        for (int round = 0; round < 300; round++) {
            String first = TextForm.format(type, samples.value(type), ZoneOffset.UTC);
            String second = TextForm.format(type, samples.value(type), ZoneOffset.UTC);
            String text = first.substring(0, random.nextInt(first.length() + 1))
                    + second.substring(random.nextInt(second.length() + 1));
            try {
                Object value = TextForm.parse(type, text, new FixedEnvironment(ZoneOffset.UTC));
                ByteWriter out = new ByteWriter();
                ValueCodec.of(type).write(out, value);
                assertThat(Samples.exactly(ValueCodec.of(type).read(new ByteReader(out.toArray()))))
                        .as(text)
                        .isEqualTo(Samples.exactly(value));
            } catch (SqlException e) {
                assertThat(e.state().code()).as(text).matches("22...|0A000");
            }
        }
    }
}
