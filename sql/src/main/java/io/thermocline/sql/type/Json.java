package io.thermocline.sql.type;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A jsonb value, which prints as PostgreSQL prints it. None can be made that passes {@link #MAX_DEPTH}, so code may
 * walk one by recursion.
 */
public sealed interface Json {
    /** The most arrays and objects that may lie one within the other; 54001 beyond. */
    int MAX_DEPTH = 200;

    /** The most values in one document; 54000 beyond. */
    int MAX_VALUES = 10_000_000;

    /** The order of an object's keys: by their length in UTF-8, then by their bytes. */
    Comparator<String> KEY_ORDER = Comparator.comparingInt(Texts::utf8Length).thenComparing(Texts::compare);

    /** Reads a document; of keys that repeat, the last counts. */
    static Json parse(String text) {
        return JsonParser.parse(text);
    }

    /** What {@code jsonb_typeof} calls it. */
    default String typeName() {
        return switch (this) {
            case Null _ -> "null";
            case Bool _ -> "boolean";
            case Num _ -> "number";
            case Str _ -> "string";
            case Arr _ -> "array";
            case Obj _ -> "object";
        };
    }

    record Null() implements Json {
        @Override
        public String toString() {
            return "null";
        }
    }

    record Bool(boolean value) implements Json {
        @Override
        public String toString() {
            return Boolean.toString(value);
        }
    }

    record Num(BigDecimal value) implements Json {
        @Override
        public String toString() {
            return value.toPlainString();
        }
    }

    record Str(String value) implements Json {
        @Override
        public String toString() {
            return JsonPrinter.print(this);
        }
    }

    record Arr(List<Json> items) implements Json {
        public Arr {
            items = List.copyOf(items);
            JsonLimits.checkChildren(items);
        }

        @Override
        public String toString() {
            return JsonPrinter.print(this);
        }
    }

    /** Takes members in any order, and keeps them in {@link #KEY_ORDER}. */
    record Obj(SortedMap<String, Json> members) implements Json {
        public Obj {
            SortedMap<String, Json> copy = new TreeMap<>(KEY_ORDER);
            copy.putAll(members);
            JsonLimits.checkChildren(copy.values());
            members = Collections.unmodifiableSortedMap(copy);
        }

        @Override
        public String toString() {
            return JsonPrinter.print(this);
        }
    }
}
