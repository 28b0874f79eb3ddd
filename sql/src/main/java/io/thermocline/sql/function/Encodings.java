package io.thermocline.sql.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.Texts;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Bytes as text (hex, base64, escape), and text as the bytes of a character set. */
final class Encodings {
    private static final int BASE64_LINE = 76;
    private static final Pattern WHITE_SPACE = Pattern.compile("[ \t\r\n]");
    private static final Pattern WINDOWS = Pattern.compile("WIN(?:DOWS)?(125[0-8])");
    private static final Map<String, String> CHARSETS = Map.of(
            "UTF8", "UTF-8",
            "UNICODE", "UTF-8",
            "SQLASCII", "UTF-8",
            "LATIN1", "ISO-8859-1",
            "ISO88591", "ISO-8859-1",
            "LATIN2", "ISO-8859-2",
            "LATIN9", "ISO-8859-15",
            "KOI8R", "KOI8-R");

    private Encodings() {}

    static String encode(byte[] bytes, String format) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "hex" -> {
                Limits.length(2L * bytes.length);
                yield HexFormat.of().formatHex(bytes);
            }
            case "base64" -> {
                Limits.length((bytes.length + 2L) / 3 * 4 * (BASE64_LINE + 1) / BASE64_LINE);
                String text =
                        Base64.getMimeEncoder(BASE64_LINE, new byte[] {'\n'}).encodeToString(bytes);
                // PostgreSQL ends every full line, the last one too.
                yield bytes.length > 0 && bytes.length % (BASE64_LINE / 4 * 3) == 0 ? text + "\n" : text;
            }
            case "escape" -> escape(bytes);
            default -> throw unrecognized(format);
        };
    }

    static Object decode(String text, String format, Environment e) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "hex" -> TextForm.parse(SqlType.BYTEA, "\\x" + text, e);
            case "base64" -> fromBase64(WHITE_SPACE.matcher(text).replaceAll(""));
            case "escape" -> {
                if (text.startsWith("\\x")) {
                    throw new SqlException(SqlState.INVALID_TEXT_REPRESENTATION, "invalid input syntax for type bytea");
                }
                yield TextForm.parse(SqlType.BYTEA, text, e);
            }
            default -> throw unrecognized(format);
        };
    }

    static byte[] convertTo(String text, String encoding) {
        Charset charset = charset(encoding, "destination");
        if (charset.equals(UTF_8)) {
            Limits.length(Texts.utf8Length(text));
        } else if (!charset.newEncoder().canEncode(text)) {
            throw untranslatable("UTF8", encoding);
        }
        return text.getBytes(charset);
    }

    static String convertFrom(byte[] bytes, String encoding) {
        Charset charset = charset(encoding, "source");
        try {
            return Texts.requireValid(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException _) {
            throw charset.equals(UTF_8)
                    ? new SqlException(SqlState.INVALID_CHARACTER, "invalid byte sequence for encoding \"UTF8\"")
                    : untranslatable(encoding, "UTF8");
        }
    }

    private static String escape(byte[] bytes) {
        StringBuilder out = new StringBuilder();
        for (byte b : bytes) {
            if (b <= 0) {
                out.append('\\').append((b >> 6) & 3).append((b >> 3) & 7).append(b & 7);
            } else {
                out.repeat(b, b == '\\' ? 2 : 1);
            }
            Limits.length(out.length());
        }
        return out.toString();
    }

    private static byte[] fromBase64(String text) {
        try {
            byte[] bytes = Base64.getDecoder().decode(text);
            if (text.length() % 4 != 0) {
                throw Errors.invalid("invalid base64 end sequence")
                        .withHint("Input data is missing padding, is truncated, or is otherwise corrupted.");
            }
            return bytes;
        } catch (IllegalArgumentException _) {
            throw Errors.invalid("invalid symbol found while decoding base64 sequence");
        }
    }

    private static Charset charset(String encoding, String role) {
        String name = encoding.toUpperCase(Locale.ROOT).replace("-", "").replace("_", "");
        Matcher windows = WINDOWS.matcher(name);
        String javaName = windows.matches() ? "windows-" + windows.group(1) : CHARSETS.get(name);
        if (javaName == null || !Charset.isSupported(javaName)) {
            throw Errors.invalid("invalid " + role + " encoding name \"" + encoding + "\"");
        }
        return Charset.forName(javaName);
    }

    private static SqlException untranslatable(String from, String to) {
        return new SqlException(
                SqlState.UNTRANSLATABLE_CHARACTER,
                "a character in encoding \"" + from + "\" has no equivalent in encoding \"" + to + "\"");
    }

    private static SqlException unrecognized(String format) {
        return Errors.invalid("unrecognized encoding: \"" + format + "\"");
    }
}
