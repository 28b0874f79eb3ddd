package io.thermocline.perf.ycsb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A YCSB record as one value: its fields in the order of their names, each as
 *
 * <pre>
 * short   length of the name
 * byte[]  name, in UTF-8
 * int     length of the contents
 * byte[]  contents
 * </pre>
 */
final class Fields {
    private Fields() {}

    static byte[] encode(NavigableMap<String, byte[]> fields) {
        int length = 0;
        for (var field : fields.entrySet()) {
            length += Short.BYTES + field.getKey().getBytes(UTF_8).length + Integer.BYTES + field.getValue().length;
        }
        ByteBuffer value = ByteBuffer.allocate(length);
        fields.forEach((name, contents) -> {
            byte[] nameBytes = name.getBytes(UTF_8);
            value.putShort((short) nameBytes.length)
                    .put(nameBytes)
                    .putInt(contents.length)
                    .put(contents);
        });
        return value.array();
    }

    static NavigableMap<String, byte[]> decode(byte[] value) {
        NavigableMap<String, byte[]> fields = new TreeMap<>();
        ByteBuffer rest = ByteBuffer.wrap(value);
        while (rest.hasRemaining()) {
            String name = new String(take(rest, rest.getShort()), UTF_8);
            fields.put(name, take(rest, rest.getInt()));
        }
        return fields;
    }

    private static byte[] take(ByteBuffer rest, int length) {
        Objects.checkFromIndexSize(rest.position(), length, rest.limit());
        byte[] bytes = new byte[length];
        rest.get(bytes);
        return bytes;
    }
}
