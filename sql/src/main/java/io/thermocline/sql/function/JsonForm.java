package io.thermocline.sql.function;

import io.thermocline.sql.type.SqlType;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code json} and {@code jsonb} have in common, so that each function on them is written once.
 *
 * @param <T> the Java form of a value
 */
interface JsonForm<T> {
    /** The name of the type, which also starts the names of its functions. */
    String name();

    /** One of object, array, string, number, boolean and null. */
    String typeOf(T value);

    /** The value must be an array. */
    List<T> elements(T array);

    /** The value must be an object. */
    List<Map.Entry<String, T>> members(T object);

    /** Null if the value is no object or lacks the key. */
    @Nullable
    T field(T value, String key);

    /** A string without its quotes, SQL's null for JSON's, and anything else as JSON. */
    @Nullable
    String text(T value);

    T from(SqlType type, @Nullable Object value, ZoneId zone);

    T array(List<T> elements);

    T object(List<Map.Entry<String, T>> members);

    /** Counts from 0, or from the end if negative. Null if the value is no array or is too short. */
    default @Nullable T element(T value, long index) {
        if (!typeOf(value).equals("array")) {
            return null;
        }
        List<T> elements = elements(value);
        long position = index < 0 ? index + elements.size() : index;
        return position >= 0 && position < elements.size() ? elements.get((int) position) : null;
    }

    /** Follows keys and indexes; null if one leads nowhere. */
    default @Nullable T path(T root, List<?> steps) {
        T value = root;
        for (Object step : steps) {
            if (value == null || !(step instanceof String key)) {
                return null;
            }
            Integer index = typeOf(value).equals("array") ? index(key) : null;
            value = index != null ? element(value, index) : field(value, key);
        }
        return value;
    }

    default @Nullable String textOrNull(@Nullable T value) {
        return value == null ? null : text(value);
    }

    /** Puts the type's name in place of each {@code $} of a signature. */
    default String signature(String template) {
        return template.replace("$", name());
    }

    /** Passes an array or an object, whichever is wanted, and refuses the rest with {@code problem} and what it is. */
    default T require(String wanted, T value, String problem) {
        String type = typeOf(value);
        if (!type.equals(wanted)) {
            boolean container = type.equals("array") || type.equals("object");
            throw Errors.invalid(problem + (container ? " an " + type : " a scalar"));
        }
        return value;
    }

    /** A step of a path as an index, if it is one. */
    static @Nullable Integer index(String step) {
        try {
            return Integer.valueOf(step.stripLeading());
        } catch (NumberFormatException _) {
            return null;
        }
    }
}
