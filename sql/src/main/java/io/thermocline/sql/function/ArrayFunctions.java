package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The operators and functions on arrays, which have one dimension and count from 1. An empty one has no dimension. */
final class ArrayFunctions {
    private static final String APPEND = "(anycompatiblearray, anycompatible) anycompatiblearray";
    private static final String PREPEND = "(anycompatible, anycompatiblearray) anycompatiblearray";
    private static final String CONCAT = "(anycompatiblearray, anycompatiblearray) anycompatiblearray";

    private ArrayFunctions() {}

    static void declareOperators(Library library) {
        for (String types : List.of(APPEND, PREPEND, CONCAT)) {
            library.takingNulls().general("||" + types, ArrayFunctions::concat);
        }
        library.general(
                "@>(anyarray, anyarray) boolean", a -> a.array(1).stream().allMatch(memberOf(a, 0)));
        library.general(
                "<@(anyarray, anyarray) boolean", a -> a.array(0).stream().allMatch(memberOf(a, 1)));
        library.general(
                "&&(anyarray, anyarray) boolean", a -> a.array(0).stream().anyMatch(memberOf(a, 1)));
    }

    static void declare(Library library) {
        library.define(
                "array_element(anyarray, bigint) anyelement",
                (List<?> a, Long i) -> i < 1 || i > a.size() ? null : a.get((int) (i - 1)));
        library.define("array_slice(anyarray, int, int) anyarray", ArrayFunctions::slice);
        library.general("width_bucket(anycompatible, anycompatiblearray) int", ArrayFunctions::bucket);
        library.define("cardinality(anyarray) int", (List<?> a) -> (long) a.size());
        library.define(
                "array_length, array_upper(anyarray, int) int",
                (List<?> a, Long d) -> has(a, d) ? (Object) (long) a.size() : null);
        library.define("array_lower(anyarray, int) int", (List<?> a, Long d) -> has(a, d) ? d : null);
        library.define("array_ndims(anyarray) int", (List<?> a) -> a.isEmpty() ? null : (Object) 1L);

        library.define("array_dims(anyarray) text", (List<?> a) -> a.isEmpty() ? null : "[1:" + a.size() + "]");
        library.define("trim_array(anyarray, int) anyarray", ArrayFunctions::trim);

        Library nullable = library.takingNulls();
        nullable.general("array_fill(anyelement, int[]) anyarray", ArrayFunctions::fill);
        nullable.general("array_append" + APPEND, ArrayFunctions::concat);
        nullable.general("array_prepend" + PREPEND, ArrayFunctions::concat);
        nullable.general("array_cat" + CONCAT, ArrayFunctions::concat);
        nullable.general("array_remove" + APPEND, a -> a.isNull(0) ? null : remove(a));
        nullable.general(
                "array_replace(anycompatiblearray, anycompatible, anycompatible) anycompatiblearray",
                a -> a.isNull(0) ? null : replace(a));
        nullable.general(
                "array_position(anycompatiblearray, anycompatible, int = 1) int",
                a -> a.isNull(0) ? null : position(a));
        nullable.general(
                "array_positions(anycompatiblearray, anycompatible) int[]",
                a -> a.isNull(0) ? null : positions(a, 1).boxed().toList());
        library.stable().general("array_to_string(anyarray, text) text", a -> join(a, null));
        nullable.stable()
                .general(
                        "array_to_string(anyarray, text, text) text",
                        a -> a.isNull(0) || a.isNull(1) ? null : join(a, (String) a.orNull(2)));
    }

    /** Collects an array, and stops as soon as it is too long. */
    static List<@Nullable Object> collect(Iterator<? extends @Nullable Object> elements) {
        List<@Nullable Object> array = new ArrayList<>();
        while (elements.hasNext()) {
            Limits.elements(array.size() + 1L);
            array.add(elements.next());
        }
        return Collections.unmodifiableList(array);
    }

    /** The order that decides which values of a type are equal. */
    static Comparator<Object> equality(SqlType type) {
        if (!type.isComparable()) {
            throw new SqlException(
                    SqlState.UNDEFINED_FUNCTION, "could not identify an equality operator for type " + type);
        }
        return type.order();
    }

    private static List<?> slice(List<?> array, long first, long last) {
        return array.stream()
                .limit(Math.max(last, 0))
                .skip(Math.max(first - 1, 0))
                .toList();
    }

    /** How many of the sorted thresholds the value has reached. */
    private static long bucket(Arguments a) {
        List<?> thresholds = a.array(1);
        if (thresholds.stream().anyMatch(Objects::isNull)) {
            throw new SqlException(SqlState.NULL_NOT_ALLOWED, "thresholds array must not contain NULLs");
        }
        Comparator<Object> order = a.type(0).order();
        int low = 0;
        int high = thresholds.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (order.compare(a.get(0), requireNonNull(thresholds.get(middle))) < 0) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private static List<?> trim(List<?> array, long count) {
        if (count < 0 || count > array.size()) {
            throw new SqlException(
                    SqlState.ARRAY_SUBSCRIPT_ERROR, "number of elements to trim must be between 0 and " + array.size());
        }
        return array.stream().limit(array.size() - count).toList();
    }

    private static List<?> fill(Arguments a) {
        if (a.isNull(1) || a.array(1).stream().anyMatch(Objects::isNull)) {
            throw new SqlException(SqlState.NULL_NOT_ALLOWED, "dimension values cannot be null");
        }
        if (a.array(1).size() > 1) {
            throw SqlException.unsupported("an array of more than one dimension");
        }
        long length = a.array(1).isEmpty() ? 0 : (Long) a.array(1).getFirst();
        return Collections.nCopies(Limits.elements(length < 0 ? Long.MAX_VALUE : length), a.orNull(0));
    }

    private static boolean has(List<?> array, long dimension) {
        return dimension == 1 && !array.isEmpty();
    }

    private static @Nullable List<?> concat(Arguments a) {
        if (a.isNull(0) && a.isNull(1) && a.type(0).equals(a.type(1))) {
            return null;
        }
        List<?> left = operand(a, 0);
        List<?> right = operand(a, 1);
        List<@Nullable Object> both = new ArrayList<>(Limits.elements((long) left.size() + right.size()));
        both.addAll(left);
        both.addAll(right);
        return Collections.unmodifiableList(both);
    }

    /** A null array counts as empty, but a null element as an element. */
    private static List<?> operand(Arguments a, int index) {
        if (a.type(index).kind() != TypeKind.ARRAY) {
            return Collections.singletonList(a.orNull(index));
        }
        return a.isNull(index) ? List.of() : a.array(index);
    }

    private static Predicate<@Nullable Object> memberOf(Arguments a, int index) {
        Set<Object> members = new TreeSet<>(equality(a.type(index).requireElement()));
        a.array(index).stream().filter(Objects::nonNull).forEach(members::add);
        return element -> element != null && members.contains(element);
    }

    /** Tests for the second argument; null is found like any other value. */
    private static Predicate<@Nullable Object> sought(Arguments a) {
        Comparator<Object> order = equality(a.type(1));
        Object wanted = a.orNull(1);
        return wanted == null ? Objects::isNull : element -> element != null && order.compare(element, wanted) == 0;
    }

    private static List<?> remove(Arguments a) {
        return a.array(0).stream().filter(sought(a).negate()).toList();
    }

    private static List<?> replace(Arguments a) {
        Predicate<@Nullable Object> sought = sought(a);
        List<@Nullable Object> copy = new ArrayList<>(a.array(0));
        copy.replaceAll(element -> sought.test(element) ? a.orNull(2) : element);
        return Collections.unmodifiableList(copy);
    }

    private static @Nullable Long position(Arguments a) {
        if (a.isNull(2)) {
            throw new SqlException(SqlState.NULL_NOT_ALLOWED, "initial position must not be null");
        }
        return positions(a, Math.max(1, a.integer(2))).boxed().findFirst().orElse(null);
    }

    private static LongStream positions(Arguments a, long first) {
        List<?> array = a.array(0);
        Predicate<@Nullable Object> sought = sought(a);
        return LongStream.rangeClosed(first, array.size()).filter(i -> sought.test(array.get((int) i - 1)));
    }

    private static String join(Arguments a, @Nullable String forNull) {
        SqlType type = a.type(0).requireElement();
        StringBuilder out = new StringBuilder();
        String separator = "";
        for (Object element : a.array(0)) {
            String text = element == null
                    ? forNull
                    : TextForm.format(type, element, a.environment().zone());
            if (text != null) {
                Limits.append(out.append(separator), text);
                separator = a.text(1);
            }
        }
        return out.toString();
    }
}
