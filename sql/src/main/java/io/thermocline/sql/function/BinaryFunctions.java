package io.thermocline.sql.function;

import static io.thermocline.sql.function.TextOperators.latin1;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.TypeKind;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.function.BinaryOperator;

/** The functions on bytea, and the digests. Most are the text functions, applied to one character for each byte. */
final class BinaryFunctions {
    private BinaryFunctions() {}

    static void declare(Library library) {
        library.define("length, octet_length(bytea) int", (byte[] b) -> (long) b.length);
        library.define("bit_length(bytea) int", (byte[] b) -> Numbers.checkRange(8L * b.length, TypeKind.INTEGER));
        library.define(
                "substr, substring(bytea, int) bytea",
                (byte[] b, Long start) -> bytes(CodePoints.from(latin1(b), start)));
        library.define(
                "substr, substring(bytea, int, int) bytea",
                (byte[] b, Long start, Long n) -> bytes(CodePoints.substring(latin1(b), start, n)));
        library.define(
                "position(bytea, bytea) int",
                (byte[] b, byte[] sought) -> CodePoints.position(latin1(b), latin1(sought)));
        library.define(
                "overlay(bytea, bytea, int) bytea", (byte[] b, byte[] c, Long at) -> overlay(b, c, at, c.length));
        library.define("overlay(bytea, bytea, int, int) bytea", BinaryFunctions::overlay);
        library.define("btrim(bytea, bytea) bytea", asText(TextFunctions::trim));
        library.define("ltrim(bytea, bytea) bytea", asText(TextFunctions::trimStart));
        library.define("rtrim(bytea, bytea) bytea", asText(TextFunctions::trimEnd));
        library.define("like_escape(bytea, bytea) bytea", asText(LikePattern::withStandardEscape));
        library.define("get_byte(bytea, int) int", (byte[] b, Long i) -> Byte.toUnsignedLong(b[index(i, b.length)]));
        library.define(
                "get_bit(bytea, bigint) int", (byte[] b, Long i) -> (b[index(i, 8L * b.length) / 8] >> (i % 8)) & 1L);
        library.define("set_bit(bytea, bigint, int) bytea", BinaryFunctions::setBit);
        library.define("bit_count(bytea) bigint", (byte[] b) ->
                (long) BitSet.valueOf(b).cardinality());
        library.define("set_byte(bytea, int, int) bytea", BinaryFunctions::setByte);

        library.define("md5(text) text", (String s) -> md5(s.getBytes(UTF_8)));
        library.define("md5(bytea) text", BinaryFunctions::md5);
        for (int bits : new int[] {224, 256, 384, 512}) {
            library.define("sha" + bits + "(bytea) bytea", (byte[] b) -> digest("SHA-" + bits, b));
        }

        library.define("encode(bytea, text) text", Encodings::encode);
        library.define("decode(text, text) bytea", Encodings::decode);
        library.stable().define("convert_to(text, text) bytea", Encodings::convertTo);
        library.stable().define("convert_from(bytea, text) text", Encodings::convertFrom);
    }

    private static Library.Of2<byte[], byte[]> asText(BinaryOperator<String> function) {
        return (a, b) -> bytes(function.apply(latin1(a), latin1(b)));
    }

    private static byte[] overlay(byte[] bytes, byte[] replacement, long start, long length) {
        return bytes(CodePoints.overlay(latin1(bytes), latin1(replacement), start, length));
    }

    private static byte[] setByte(byte[] bytes, long index, long value) {
        byte[] copy = bytes.clone();
        copy[index(index, bytes.length)] = (byte) value;
        return copy;
    }

    private static byte[] setBit(byte[] bytes, long index, long bit) {
        int at = index(index, 8L * bytes.length) / 8;
        if (bit != 0 && bit != 1) {
            throw Errors.invalid("new bit must be 0 or 1");
        }
        return setByte(bytes, at, (bytes[at] & ~(1L << (index % 8))) | (bit << (index % 8)));
    }

    private static int index(long index, long count) {
        if (index < 0 || index >= count) {
            throw new SqlException(
                    SqlState.ARRAY_SUBSCRIPT_ERROR, "index " + index + " out of valid range, 0.." + (count - 1));
        }
        return (int) index;
    }

    private static byte[] bytes(String latin1) {
        return latin1.getBytes(ISO_8859_1);
    }

    private static String md5(byte[] bytes) {
        return HexFormat.of().formatHex(digest("MD5", bytes));
    }

    private static byte[] digest(String algorithm, byte[] bytes) {
        try {
            return MessageDigest.getInstance(algorithm).digest(bytes);
        } catch (NoSuchAlgorithmException _) {
            throw SqlException.unsupported("in this Java runtime, " + algorithm);
        }
    }
}
