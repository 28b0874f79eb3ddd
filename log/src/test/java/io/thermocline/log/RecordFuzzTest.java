package io.thermocline.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.thermocline.io.Mutations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Records whose sectors pass their checksums, but which no writer of ours would make. */
final class RecordFuzzTest {
    /** A commit and a later chunk, with every kind of change, and with tagged fields. */
    private static final List<String> RECORDS = List.of(
            "02000000 ac02 00 00 0100000000000000 0201000000000000 00 00 01 07 016b 027677 00 02 07 016b 0301cc 00",
            "01000000 05 9003 8020 0902aabb 00 03 07 016b 2a 00 03010203 00 04 07 016b 2a 03 00");

    @Property(seed = "1", tries = 5_000)
    void aRecordIsReadWithinItsBytesOrCalledMalformed(@ForAll Random random) {
        byte[] record = Mutations.of(valid(RECORDS.get(random.nextInt(RECORDS.size()))), random);
        if (record.length > RecordHeader.FRAME_BYTES) {
            assertThat(catchThrowable(() -> read(record)))
                    .satisfiesAnyOf(
                            thrown -> assertThat(thrown).isNull(),
                            thrown -> assertThat(thrown).isInstanceOf(MalformedRecordException.class));
        }
    }

    @Example
    void theUnspoiltRecordsAreRead() throws MalformedRecordException {
        for (String record : RECORDS) {
            assertThat(read(valid(record))).hasSize(2);
        }
    }

    private static byte[] valid(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    /** The reader has taken as many bytes as the frame says, so that is made to agree. */
    private static List<String> read(byte[] record) throws MalformedRecordException {
        RecordBytes in = new RecordBytes(record.length);
        ByteBuffer.wrap(in.array())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(record)
                .putInt(0, (record.length << 8) | (record[0] & 0xFF));
        RecordHeader.read(in);
        List<String> changes = new ArrayList<>();
        while (in.remaining() > 0) {
            Change.read(in, Fixture.recorder(changes));
        }
        return changes;
    }
}
