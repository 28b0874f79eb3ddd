package io.thermocline.sql.copy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** What a backslash means in the text format. */
final class Escapes {
    static final String CONTROLS = "\b\f\n\r\t\013";
    static final String LETTERS = "bfnrtv";
    static final String END_MARKER = "\\.";

    private Escapes() {}

    /** Digits stand for bytes, of which a character may take several. */
    static String undo(String field) throws CharacterCodingException {
        byte[] bytes = field.getBytes(UTF_8);
        int length = 0;
        int at = 0;
        while (at < bytes.length) {
            int value = bytes[at++];
            if (value == '\\' && at < bytes.length) {
                boolean hex = bytes[at] == 'x' && at + 1 < bytes.length && Character.digit(bytes[at + 1], 16) >= 0;
                if (hex || Character.digit(bytes[at], 8) >= 0) {
                    int radix = hex ? 16 : 8;
                    int end = Math.min(bytes.length, at + 3);
                    value = 0;
                    for (at += hex ? 1 : 0; at < end && Character.digit(bytes[at], radix) >= 0; at++) {
                        value = value * radix + Character.digit(bytes[at], radix);
                    }
                } else {
                    int letter = LETTERS.indexOf(bytes[at]);
                    value = letter < 0 ? bytes[at] : CONTROLS.charAt(letter);
                    at++;
                }
            }
            bytes[length++] = (byte) value;
        }
        return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length)).toString();
    }
}
