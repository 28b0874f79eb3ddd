package io.thermocline.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.server.rig.RawClient;
import io.thermocline.server.rig.WithServer;
import io.thermocline.server.wire.Fatal;
import io.thermocline.server.wire.Input;
import io.thermocline.sql.type.PgTypes;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Spoils well-formed messages. The server may refuse them, but must never blame itself, hang, or stop serving. */
class FuzzTest extends WithServer {
    private static final int[] TYPES =
            PgTypes.all().stream().mapToInt(PgTypes.Entry::oid).toArray();

    private static final List<byte[]> MESSAGES = List.of(
            RawClient.bytes('Q', "SELECT 1; BEGIN"),
            RawClient.bytes('Q', "COPY t FROM STDIN CSV"),
            RawClient.bytes('Q', "ROLLBACK"),
            RawClient.bytes('P', "s", "SELECT $1, word FROM t", (short) 1, 23),
            RawClient.bytes('P', "", "INSERT INTO t VALUES ($1)", (short) 0),
            RawClient.bytes('B', "p", "s", (short) 1, (short) 1, (short) 1, 4, 7, (short) 2, (short) 1, (short) 0),
            RawClient.bytes('B', "", "", (short) 0, (short) 1, -1, (short) 0),
            RawClient.bytes('D', 'S', "s"),
            RawClient.bytes('D', 'P', "p"),
            RawClient.bytes('E', "p", 1),
            RawClient.bytes('E', "", 0),
            RawClient.bytes('C', 'P', "p"),
            RawClient.bytes('S'),
            RawClient.bytes('H'),
            RawClient.bytes('d', "a,\"b\n"),
            RawClient.bytes('c'),
            RawClient.bytes('f', "no"),
            RawClient.bytes('F', 1));

    private static byte[] spoil(byte[] bytes, Random random) {
        byte[] spoilt = random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length + 4)) : bytes.clone();
        for (int left = random.nextInt(3); left > 0 && spoilt.length > 0; left--) {
            spoilt[random.nextInt(spoilt.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt(3) - 1 : random.nextInt());
        }
        return spoilt;
    }

    private static void drain(RawClient fuzzer, long seed) throws IOException {
        fuzzer.stopSending();
        for (String line = fuzzer.next(); !line.equals("closed"); line = fuzzer.next()) {
            assertThat(line).as("seed %d: %s", seed, fuzzer.error).doesNotEndWith("XX000");
        }
    }

    @Test
    void afterTheLogin() throws IOException {
        client.query("CREATE TABLE t (word text)");
        for (long seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            try (RawClient fuzzer = server.login()) {
                for (int i = 0; i < 150; i++) {
                    byte[] message = MESSAGES.get(random.nextInt(MESSAGES.size()));
                    byte[] body = Arrays.copyOfRange(message, 1, message.length);
                    fuzzer.send((char) message[0], (Object) (random.nextInt(4) == 0 ? spoil(body, random) : body));
                }
                drain(fuzzer.raw((Object) spoil(RawClient.bytes('S', 4, 'S', 4), random)), seed);
            }
        }
        assertThat(client.query("DROP TABLE t")).contains("DROP TABLE");
    }

    @Test
    void beforeTheLogin() throws IOException {
        byte[] startup = RawClient.bytes(RawClient.VERSION, "user", "ann", "options", "-c a=b", "");
        byte[] first = RawClient.bytes("SCRAM-SHA-256", 11, "n,,n=,r=abc".getBytes(UTF_8));
        byte[] whole = RawClient.bytes(
                8, 80877103, startup.length + 4, startup, 'p', first.length + 4, first, 'p', 20, "c=biws,r=abc,p=");
        for (long seed = 0; seed < 1000; seed++) {
            try (RawClient fuzzer = new RawClient(server.server.port())) {
                assertThat(fuzzer.packet(80877103).letter()).isEqualTo('N');
                drain(fuzzer.raw((Object) spoil(Arrays.copyOfRange(whole, 8, whole.length), new Random(seed))), seed);
            }
        }
        assertThat(server.audit())
                .filteredOn(line -> line.contains("\"event\":\"login\""))
                .hasSize(1);
    }

    @Test
    void aBinaryValueIsRefusedOrSurvivesTheWayThroughText() throws IOException {
        Random random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < 6000; i++) {
            PgTypes.Entry type = requireNonNull(PgTypes.find(TYPES[random.nextInt(TYPES.length)]));
            byte[] value = new byte[List.of(1, 2, 4, 8, 10, 12, 16).get(random.nextInt(7))];
            IntStream.range(0, value.length)
                    .forEach(at -> value[at] = (byte) (random.nextInt(3) == 0 ? random.nextInt() : random.nextInt(2)));
            byte[] sent = type.elementOid() == 0
                    ? value
                    : spoil(RawClient.bytes(1, 0, type.elementOid(), 1, 1, value.length, value), random);
            String sql = "SELECT $1::text = $1::text::"
                    + type.sqlName()
                            .replace("character[]", "bpchar[]")
                            .replaceFirst("^(unknown|character|\"char\")(?! )", "text")
                            .replace("int2vector", "int2[]")
                    + "::text";
            List<String> answers = client.send('P', "", sql, (short) 1, type.oid())
                    .send('B', "", "", (short) 1, (short) 1, (short) 1, sent.length, sent, (short) 0)
                    .send('E', "", 0)
                    .sync();
            assertThat(answers)
                    .as("%s %s %s", type.name(), HexFormat.of().formatHex(sent), client.error)
                    .doesNotContain("ERROR XX000", "row f");
            accepted += answers.contains("row t") ? 1 : 0;
        }
        assertThat(accepted).isGreaterThan(500);
    }

    @Test
    void aClaimedLengthTakesNoMemoryAndWhatArrivesIsGivenBack() throws IOException {
        AtomicLong room = new AtomicLong(100_000);
        Input boast =
                new Input(new ByteArrayInputStream(RawClient.bytes('Q', Input.MAX_MESSAGE_BYTES, "x"))::read, room);
        boast.allowLargeMessages();
        assertThatThrownBy(boast::next).isInstanceOf(EOFException.class);
        assertThat(room).hasValue(100_000);
        Input large = new Input(
                new ByteArrayInputStream(
                        RawClient.bytes('d', 50_004, new byte[50_000], 'd', 200_004, new byte[200_000]))::read,
                room);
        large.allowLargeMessages();
        assertThat(large.next()).isEqualTo('d');
        assertThatThrownBy(large::next).isInstanceOf(Fatal.class).hasMessageContaining("no memory left");
        large.release();
        assertThat(room).hasValue(100_000);
    }

    @Test
    void theRestOfAMessageThatWasCutOffNeverPassesForAnother() {
        Input in = new Input(new ByteArrayInputStream(RawClient.bytes('d', 1000, 'Q', 5, ""))::read, new AtomicLong());
        assertThatThrownBy(in::next).isInstanceOf(EOFException.class);
        assertThatThrownBy(in::peekType).isInstanceOf(EOFException.class);
    }
}
