package io.thermocline.sql.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;

/** Reads byteas and UUIDs. */
final class BinaryText {
    /** A hyphen may follow any group of four digits. */
    private static final Pattern UUID_DIGITS = Pattern.compile("\\p{XDigit}{4}(?:-?\\p{XDigit}{4}){7}");

    private BinaryText() {}

    static byte[] parseBytea(String text) {
        return text.startsWith("\\x") ? parseHex(text) : parseEscaped(text.getBytes(UTF_8));
    }

    private static byte[] parseHex(String text) {
        byte[] bytes = new byte[text.length() / 2 - 1];
        int length = 0;
        int at = 2;
        while (at < text.length()) {
            if (" \t\n\r".indexOf(text.charAt(at)) >= 0) {
                at++;
            } else {
                int value = hexDigit(text, at) * 16 + hexDigit(text, at + 1);
                bytes[length++] = (byte) value;
                at += 2;
            }
        }
        return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    }

    private static int hexDigit(String text, int at) {
        if (at == text.length()) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "invalid hexadecimal data: odd number of digits");
        }
        int c = text.codePointAt(at);
        if (!HexFormat.isHexDigit(c)) {
            throw new SqlException(
                    SqlState.INVALID_PARAMETER, "invalid hexadecimal digit: \"" + Character.toString(c) + "\"");
        }
        return HexFormat.fromHexDigit(c);
    }

    /** Decodes in place, since an escape is longer than the byte it stands for. */
    private static byte[] parseEscaped(byte[] bytes) {
        int length = 0;
        int at = 0;
        while (at < bytes.length) {
            if (bytes[at] != '\\') {
                bytes[length++] = bytes[at++];
            } else if (at + 1 < bytes.length && bytes[at + 1] == '\\') {
                bytes[length++] = '\\';
                at += 2;
            } else {
                bytes[length++] = (byte)
                        (octal(bytes, at + 1, '3') * 64 + octal(bytes, at + 2, '7') * 8 + octal(bytes, at + 3, '7'));
                at += 4;
            }
        }
        return Arrays.copyOf(bytes, length);
    }

    private static int octal(byte[] bytes, int at, char highest) {
        if (at >= bytes.length || bytes[at] < '0' || bytes[at] > highest) {
            throw new SqlException(SqlState.INVALID_TEXT_REPRESENTATION, "invalid input syntax for type bytea");
        }
        return bytes[at] - '0';
    }

    static UUID parseUuid(String text) {
        String inner = text.startsWith("{") && text.endsWith("}") ? text.substring(1, text.length() - 1) : text;
        if (!UUID_DIGITS.matcher(inner).matches()) {
            throw TextForm.invalid(TypeKind.UUID, text);
        }
        String digits = inner.replace("-", "");
        return new UUID(HexFormat.fromHexDigitsToLong(digits, 0, 16), HexFormat.fromHexDigitsToLong(digits, 16, 32));
    }
}
