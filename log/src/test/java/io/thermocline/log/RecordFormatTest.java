package io.thermocline.log;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DiskFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class RecordFormatTest {
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void aCommitIsStoredAsDocumented() {
        Fixture fixture = new Fixture();
        fixture.nowMillis = 0x0102;
        try (RedoLog log = fixture.open()) {
            RedoBuffer redo = new RedoBuffer();
            redo.put(7, "k".getBytes(UTF_8), "vw".getBytes(UTF_8));
            Fixture.append(log, redo, 300, true);
        }
        try (DiskFile file = fixture.disk.open(fixture.files().getFirst());
                Arena arena = Arena.ofShared()) {
            MemorySegment block = arena.allocate(4096, 4096);
            file.read(4096, block);
            assertThat(HEX.formatHex(block.asSlice(4, 44).toArray(JAVA_BYTE)))
                    .isEqualTo(("2200 0000000000000000 02220000 ac02 00 00 0100000000000000 0201000000000000 00 00"
                                    + " 01 07 016b 027677 00")
                            .replace(" ", ""));
        }
    }

    @Test
    void unknownFieldsAreSkipped() throws MalformedRecordException {
        RecordBytes in = bytesOf("01180000 05 00 00 0902aabb 00" + " 02 07 016b 0301cc 800100 00");
        in.array()[1] = (byte) in.remaining();
        assertThat(RecordHeader.read(in).transactionId()).isEqualTo(5);
        List<String> lines = new ArrayList<>();
        Change.read(in, Fixture.recorder(lines));
        assertThat(lines).singleElement().asString().startsWith("delete 7 1#");
        assertThat(in.remaining()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "09 07 016b 00",
                "01 07 ffffffff07",
                "01 07 8000",
                "01 87",
                "02 ffffffffff01 016b 00",
                "02 ffffffffffffffffff7f 016b 00",
                "02 ffffffffffffffffffffff01",
                "02 07 016b 0305"
            })
    void aMalformedChangeIsReported(String hex) {
        assertThatThrownBy(() -> Change.read(bytesOf(hex), Fixture.recorder(new ArrayList<>())))
                .isInstanceOf(MalformedRecordException.class);
    }

    @Property(seed = "1")
    void numbersTakeTheSizeThatWasReservedForThem(@ForAll long bits, @ForAll @IntRange(max = 63) int shift)
            throws MalformedRecordException {
        long number = bits >> shift;
        RecordBytes bytes = new RecordBytes(16);
        bytes.writeAt(0, RecordBytes.MAX_NUMBER_BYTES);
        bytes.writeNumber(number);
        assertThat(bytes.writeOffset()).isEqualTo(RecordBytes.sizeOf(number));
        bytes.readAt(0, bytes.writeOffset());
        assertThat(bytes.readNumber()).isEqualTo(number);
    }

    private static RecordBytes bytesOf(String hex) {
        byte[] content = HEX.parseHex(hex.replace(" ", ""));
        RecordBytes bytes = new RecordBytes(content.length);
        System.arraycopy(content, 0, bytes.array(), 0, content.length);
        bytes.readAt(0, content.length);
        return bytes;
    }
}
