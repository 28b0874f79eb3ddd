package io.thermocline.server.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.thermocline.sql.access.Verifier;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Sends any bytes at all, and tells each message that comes back as a short line. */
public final class RawClient implements AutoCloseable {
    public static final int VERSION = 3 << 16;

    /** Every field of the last error. */
    public final Map<Character, String> error = new HashMap<>();

    public int sessionId;
    public int secret;

    private final Socket socket;
    private final DataInputStream in;
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();

    public RawClient(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    /** A string ends with a NUL, a character is one byte, and a short, an int and bytes are themselves. */
    public static byte[] bytes(Object... fields) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Object field : fields) {
            out.writeBytes(
                    switch (field) {
                        case String text -> (text + "\0").getBytes(UTF_8);
                        case Character letter -> new byte[] {(byte) letter.charValue()};
                        case Short number ->
                            ByteBuffer.allocate(2).putShort(number).array();
                        case Integer number ->
                            ByteBuffer.allocate(4).putInt(number).array();
                        default -> (byte[]) field;
                    });
        }
        return out.toByteArray();
    }

    public RawClient raw(Object... fields) {
        unsent.writeBytes(bytes(fields));
        return this;
    }

    public RawClient packet(Object... fields) {
        return raw(bytes(fields).length + 4, bytes(fields));
    }

    public RawClient send(char type, Object... fields) {
        return raw(type).packet(fields);
    }

    public RawClient parse(String name, String sql) {
        return send('P', name, sql, (short) 0);
    }

    /** All in text. */
    public RawClient bind(String portal, String statement, String... values) {
        Object[] encoded = Arrays.stream(values)
                .map(value -> bytes(value.getBytes(UTF_8).length, value.getBytes(UTF_8)))
                .toArray();
        return send('B', portal, statement, (short) 0, (short) values.length, bytes(encoded), (short) 0);
    }

    public RawClient run(String sql) {
        return parse("", sql).bind("", "").send('E', "", 0);
    }

    public List<String> sync() throws IOException {
        return send('S').answers();
    }

    public List<String> query(String sql) throws IOException {
        return send('Q', sql).answers();
    }

    public void flush() throws IOException {
        unsent.writeTo(socket.getOutputStream());
        unsent.reset();
    }

    public void stopSending() throws IOException {
        flush();
        socket.shutdownOutput();
    }

    /** Up to the next ReadyForQuery or CopyInResponse, or the end. */
    public List<String> answers() throws IOException {
        List<String> lines = new ArrayList<>();
        do {
            lines.add(next());
        } while (!lines.getLast().matches("ready .|closed|G"));
        return lines;
    }

    public char letter() throws IOException {
        flush();
        return (char) in.read();
    }

    public String next() throws IOException {
        try {
            char type = letter();
            return type == Character.MAX_VALUE
                    ? "closed"
                    : describe(type, ByteBuffer.wrap(in.readNBytes(in.readInt() - 4)));
        } catch (SocketException _) {
            return "closed";
        }
    }

    private String describe(char type, ByteBuffer body) {
        return switch (type) {
            case 'Z' -> "ready " + (char) body.get();
            case 'C' -> string(body);
            case 'S' -> string(body) + "=" + string(body);
            case 'd' -> "data " + UTF_8.decode(body);
            case 'R' ->
                "auth " + body.getInt() + " " + UTF_8.decode(body).toString().replace('\0', ' ');
            case 'v' -> "version " + body.getInt() + " without " + body.getInt();
            case 't' ->
                IntStream.range(0, body.getShort())
                        .mapToObj(_ -> " " + body.getInt())
                        .collect(joining("", "parameters", ""));
            case 'D' ->
                IntStream.range(0, body.getShort()).mapToObj(_ -> value(body)).collect(joining("|", "row ", ""));
            case 'K' -> {
                sessionId = body.getInt();
                secret = body.getInt();
                yield "key";
            }
            case 'E', 'N' -> {
                error.clear();
                for (byte code = body.get(); code != 0; code = body.get()) {
                    error.put((char) code, string(body));
                }
                yield error.get('V') + " " + error.get('C');
            }
            default -> String.valueOf(type);
        };
    }

    /** One byte to a character. */
    private static String value(ByteBuffer body) {
        int length = body.getInt();
        byte[] bytes = new byte[Math.max(0, length)];
        body.get(bytes);
        return length < 0 ? "NULL" : new String(bytes, ISO_8859_1);
    }

    private static String string(ByteBuffer body) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        for (byte b = body.get(); b != 0; b = body.get()) {
            text.write(b);
        }
        return text.toString(UTF_8);
    }

    /** Sends the startup packet and the first message of SCRAM, and returns what the server says to the last sent. */
    public String challenge(String user, Object... parameters) throws IOException {
        String offer = packet(VERSION, "user", user, "database", "thermocline", bytes(parameters), "")
                .next();
        byte[] first = "n,,n=,r=abc".getBytes(UTF_8);
        return offer.startsWith("auth")
                ? send('p', "SCRAM-SHA-256", first.length, first).next()
                : offer;
    }

    public List<String> login(String user, String password, Object... parameters) throws IOException {
        String answer = challenge(user, parameters);
        Matcher challenge = Pattern.compile("auth 11 (r=(.+),s=(.+),i=(\\d+))").matcher(answer);
        if (!challenge.matches()) {
            return List.of(answer);
        }
        String last = "c=biws,r=" + challenge.group(2);
        try {
            PBEKeySpec spec = new PBEKeySpec(
                    password.toCharArray(),
                    Base64.getDecoder().decode(challenge.group(3)),
                    Integer.parseInt(challenge.group(4)),
                    256);
            byte[] key = Verifier.hmac(
                    SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                            .generateSecret(spec)
                            .getEncoded(),
                    "Client Key");
            byte[] proof = Verifier.hmac(
                    MessageDigest.getInstance("SHA-256").digest(key), "n=,r=abc," + challenge.group(1) + "," + last);
            IntStream.range(0, key.length).forEach(i -> proof[i] ^= key[i]);
            return send('p', (Object) (last + ",p=" + Base64.getEncoder().encodeToString(proof)).getBytes(UTF_8))
                    .answers();
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
