package io.thermocline.sql.type;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Stores jsonb as a blob, so that a reader can pass over it at once. The blob holds one value:
 *
 * <pre>
 * 0  null
 * 1  false
 * 2  true
 * 3  number   as a numeric
 * 4  string   as a text
 * 5  array    varint size, then each item
 * 6  object   varint size, then each key as a text and its value
 * </pre>
 */
final class JsonCodec {
    private static final int NULL = 0;
    private static final int FALSE = 1;
    private static final int TRUE = 2;
    private static final int NUMBER = 3;
    private static final int STRING = 4;
    private static final int ARRAY = 5;
    private static final int OBJECT = 6;

    private JsonCodec() {}

    static void write(ByteWriter out, Json json) {
        ByteWriter blob = new ByteWriter();
        writeValue(blob, json);
        out.writeVarint(blob.length());
        out.writeBytes(blob.array(), 0, blob.length());
    }

    private static void writeValue(ByteWriter out, Json json) {
        switch (json) {
            case Json.Null _ -> out.writeByte(NULL);
            case Json.Bool(boolean value) -> out.writeByte(value ? TRUE : FALSE);
            case Json.Num(BigDecimal number) -> {
                out.writeByte(NUMBER);
                ValueCodec.writeNumeric(out, number);
            }
            case Json.Str(String text) -> {
                out.writeByte(STRING);
                out.writeString(text);
            }
            case Json.Arr(List<Json> items) -> {
                out.writeByte(ARRAY);
                out.writeVarint(items.size());
                items.forEach(item -> writeValue(out, item));
            }
            case Json.Obj object -> {
                out.writeByte(OBJECT);
                out.writeVarint(object.members().size());
                object.members().forEach((key, value) -> {
                    out.writeString(key);
                    writeValue(out, value);
                });
            }
        }
    }

    static Json read(ByteReader in) {
        int length = in.readCount();
        int start = in.position();
        Json json = readValue(in, 1);
        if (in.position() != start + length) {
            throw in.damaged("a jsonb value does not have its stated length");
        }
        return json;
    }

    private static Json readValue(ByteReader in, int depth) {
        int tag = in.readByte();
        if (tag >= ARRAY && depth > Json.MAX_DEPTH) {
            throw in.damaged("a jsonb value is nested too deeply");
        }
        return switch (tag) {
            case NULL -> new Json.Null();
            case FALSE, TRUE -> new Json.Bool(tag == TRUE);
            case NUMBER -> new Json.Num(ValueCodec.readNumeric(in));
            case STRING -> new Json.Str(in.readString());
            case ARRAY -> {
                List<Json> items = new ArrayList<>();
                for (int left = in.readCount(); left > 0; left--) {
                    items.add(readValue(in, depth + 1));
                }
                yield new Json.Arr(items);
            }
            case OBJECT -> {
                SortedMap<String, Json> members = new TreeMap<>(Json.KEY_ORDER);
                for (int left = in.readCount(); left > 0; left--) {
                    members.put(in.readString(), readValue(in, depth + 1));
                }
                yield new Json.Obj(members);
            }
            default -> throw in.damaged("no jsonb value has the tag " + tag);
        };
    }
}
