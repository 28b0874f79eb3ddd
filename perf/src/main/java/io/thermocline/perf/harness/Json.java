package io.thermocline.perf.harness;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Writes public records, lists, numbers and booleans as JSON, and anything else as a string. */
final class Json {
    private Json() {}

    static String of(Object value) {
        return switch (value) {
            case Double number when !Double.isFinite(number) -> "null";
            case Number number -> number.toString();
            case Boolean truth -> truth.toString();
            case List<?> list -> list.stream().map(Json::of).collect(Collectors.joining(",\n", "[\n", "]"));
            case Record record ->
                Arrays.stream(record.getClass().getRecordComponents())
                        .map(component -> member(record, component))
                        .collect(Collectors.joining(", ", "{", "}"));
            default -> quote(value.toString());
        };
    }

    private static String member(Record record, RecordComponent component) {
        try {
            return quote(component.getName()) + ": "
                    + of(component.getAccessor().invoke(record));
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(record.getClass() + " must be public", e);
        }
    }

    private static String quote(String text) {
        return text.chars()
                .mapToObj(c -> c < ' ' || c == '"' || c == '\\' ? "\\u%04x".formatted(c) : Character.toString(c))
                .collect(Collectors.joining("", "\"", "\""));
    }
}
