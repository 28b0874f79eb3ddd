package io.thermocline.cli.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a stream whose encoding may be unknown. A byte-order mark decides it, or else the zero bytes of UTF-16.
 * Failing those, the choice waits for the first byte outside ASCII, however late that comes, and is made from what
 * follows it.
 */
public final class TextReader extends Reader {
    private static final int BUFFER_BYTES = 256 << 10;
    private static final int LONGEST_MARK = 4;

    /** UTF-32 comes first, since one of its marks starts with one of UTF-16's. */
    private static final List<Charset> MARKED = List.of(UTF_32LE, UTF_32BE, UTF_8, UTF_16LE, UTF_16BE);

    /** What is most often mistaken for a text file, by its first four bytes. */
    private static final Map<Integer, String> NOT_TEXT = Map.of(
            0x504B0304, "a workbook or zip archive",
            0xD0CF11E0, "an Excel 97 workbook",
            0x1F8B0800, "compressed with gzip",
            0x1F8B0808, "compressed with gzip");

    private final InputStream in;
    private final String name;
    private final @Nullable Charset given;
    private final Consumer<String> notes;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES).flip();
    private final CharBuffer chars = CharBuffer.allocate(8192).flip();
    private @Nullable CharsetDecoder decoder;
    private boolean started;
    private boolean ended;
    private long line = 1;
    private boolean afterReturn;

    /**
     * @param name what messages call the stream
     * @param notes is told when the encoding is a guess
     */
    public TextReader(InputStream in, String name, @Nullable Charset given, Consumer<String> notes) {
        this.in = in;
        this.name = name;
        this.given = given;
        this.notes = notes;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        if (!chars.hasRemaining() && !decodeMore()) {
            return -1;
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean decodeMore() throws IOException {
        if (!started) {
            started = true;
            Charset known = encodingAtStart();
            decoder = known == null ? null : known.newDecoder();
        }
        chars.clear();
        do {
            decodeBuffered();
        } while (chars.position() == 0 && (fill() || bytes.hasRemaining()));
        chars.flip();
        for (int i = 0; i < chars.limit(); i++) {
            char c = chars.get(i);
            line += c == '\r' || (c == '\n' && !afterReturn) ? 1 : 0;
            afterReturn = c == '\r';
        }
        return chars.hasRemaining();
    }

    /** What precedes a problem is handed out first, so that the problem is reported with its own line. */
    private void decodeBuffered() throws IOException {
        if (decoder == null) {
            while (bytes.hasRemaining() && chars.hasRemaining() && bytes.get(bytes.position()) >= 0) {
                chars.put((char) bytes.get());
            }
            if (!bytes.hasRemaining() || chars.position() > 0) {
                return;
            }
            decoder = encodingAhead().newDecoder();
        }
        if (decoder.decode(bytes, chars, ended).isError() && chars.position() == 0) {
            throw unreadable("byte 0x%02x is not valid %s".formatted(bytes.get(bytes.position()), decoder.charset()))
                    .withHint("If the file is in another encoding, name that with --encoding.");
        }
    }

    private @Nullable Charset encodingAtStart() throws IOException {
        while (bytes.remaining() < LONGEST_MARK && !ended) {
            fill();
        }
        String kind = bytes.remaining() < LONGEST_MARK ? null : NOT_TEXT.get(bytes.getInt(0));
        if (kind != null) {
            throw new SqlException(SqlState.BAD_FILE_FORMAT, name + " is " + kind + ", and not text")
                    .withHint("Unpack it, or save it as text or CSV.");
        }
        for (Charset charset : MARKED) {
            ByteBuffer mark = charset.encode("\uFEFF");
            if (bytes.remaining() >= mark.remaining()
                    && bytes.slice(0, mark.remaining()).equals(mark)) {
                if (given != null && !charset.name().startsWith(given.name())) {
                    throw unreadable("the byte-order mark says " + charset + ", but --encoding says " + given);
                }
                bytes.position(mark.remaining());
                return charset;
            }
        }
        return given != null ? given : unmarkedUtf16();
    }

    /** In UTF-16, separators, digits and line ends all have a zero byte on the same side. */
    private @Nullable Charset unmarkedUtf16() {
        int length = Math.min(bytes.remaining(), 1024);
        int[] zeros = new int[2];
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += bytes.get(i) == 0 ? 1 : 0;
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most < 2 || most * 20 < length || Math.min(zeros[0], zeros[1]) * 4 > most) {
            return null;
        }
        return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }

    /** Waits for no more than the end of the line: the writer of a pipe may be waiting for an answer. */
    private Charset encodingAhead() throws IOException {
        int wordStart = bytes.position();
        while (wordStart > 0 && bytes.position() - wordStart < 64 && bytes.get(wordStart - 1) >= 'A') {
            wordStart--;
        }
        int seen = bytes.position() - wordStart;
        bytes.position(wordStart);
        while (!ended && bytes.remaining() < BUFFER_BYTES && (lastBreak() < 0 || in.available() > 0)) {
            fill();
        }
        int end = ended || lastBreak() < 0 ? bytes.limit() : lastBreak();
        byte[] sample = Arrays.copyOfRange(bytes.array(), bytes.position(), end);
        bytes.position(bytes.position() + seen);
        if (CodePages.isMostlyUtf8(sample)) {
            return UTF_8;
        }
        List<CodePages.Reading> readings = CodePages.readings(sample);
        if (!CodePages.isClear(readings)) {
            throw unreadable("the text is not UTF-8, and its encoding is ambiguous")
                    .withDetail(
                            readings.isEmpty()
                                    ? null
                                    : readings.stream()
                                            .map(Object::toString)
                                            .collect(joining("; ", "It could be ", ".")))
                    .withHint("Name it with --encoding, as in --encoding windows-1252.");
        }
        notes.accept(name + " is not UTF-8, and is read as " + readings.getFirst() + "; --encoding overrides that");
        return readings.getFirst().charset();
    }

    private int lastBreak() {
        for (int i = bytes.limit() - 1; i >= bytes.position(); i--) {
            if (bytes.get(i) == '\n' || bytes.get(i) == '\r') {
                return i;
            }
        }
        return -1;
    }

    private boolean fill() throws IOException {
        if (!ended) {
            bytes.compact();
            int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
            bytes.position(bytes.position() + Math.max(count, 0)).flip();
            ended = count < 0;
        }
        return !ended;
    }

    private SqlException unreadable(String problem) {
        return new SqlException(SqlState.INVALID_CHARACTER, name + ", line " + line + ": " + problem);
    }
}
