package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.JsonEdits.Edit;
import io.thermocline.sql.type.Json;
import io.thermocline.sql.type.SqlType;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions that build and inspect JSON. */
final class JsonFunctions {
    private JsonFunctions() {}

    static void declare(Library library) {
        declareCommon(library, JsonText.FORM);
        declareCommon(library, JsonTree.FORM);
        library.stable().general("array_to_json(anyarray, boolean = false) json", JsonFunctions::arrayToJson);
        library.define("json_strip_nulls(json) json", JsonText::stripNulls);
        library.define("jsonb_strip_nulls(jsonb) jsonb", JsonEdits::stripNulls);
        library.define("jsonb_pretty(jsonb) text", (Json j) -> JsonTree.pretty(j));
        library.define("jsonb_contains(jsonb, jsonb) boolean", JsonOperators::containsAtTop);
        library.define("jsonb_concat(jsonb, jsonb) jsonb", JsonEdits::concat);
        library.define("jsonb_exists(jsonb, text) boolean", JsonOperators::has);
        library.define("jsonb_exists_any(jsonb, text[]) boolean", JsonOperators::hasAny);
        library.define("jsonb_exists_all(jsonb, text[]) boolean", JsonOperators::hasAll);
        library.general(
                "jsonb_set(jsonb, text[], jsonb, boolean = true) jsonb",
                a -> edit(a, Edit.REPLACE_OR_ADD, Edit.REPLACE));
        library.general(
                "jsonb_insert(jsonb, text[], jsonb, boolean = false) jsonb",
                a -> edit(a, Edit.INSERT_AFTER, Edit.INSERT_BEFORE));
        library.define(
                "array_element(jsonb, text) jsonb", (Json j, String step) -> JsonTree.FORM.path(j, List.of(step)));
        library.define(
                "array_element(jsonb, int) jsonb", (Json j, Long i) -> JsonTree.FORM.path(j, List.of(i.toString())));
    }

    private static <T> void declareCommon(Library library, JsonForm<T> form) {
        library.define(form.signature("$_typeof($) text"), (T j) -> form.typeOf(j));
        library.define(form.signature("$_array_length($) int"), (T j) -> length(form, j));
        library.general(form.signature("$_extract_path($, text...) $"), a -> extract(form, a));
        library.general(form.signature("$_extract_path_text($, text...) text"), a -> form.textOrNull(extract(form, a)));
        library.stable().general(form.signature("to_$(anyelement) $"), a -> convert(form, a, 0));
        library.define(
                form.signature("$_object(text[]) $"),
                (List<?> items) -> zip(form, everyOther(items, 0), everyOther(items, 1)));
        library.define(
                form.signature("$_object(text[], text[]) $"),
                (List<?> keys, List<?> values) -> zip(form, keys, values));
        Library builders = library.stable().takingNulls();
        for (String types : List.of("() $", "(any...) $")) {
            builders.general(form.signature("$_build_array" + types), a -> buildArray(form, a));
            builders.general(form.signature("$_build_object" + types), a -> buildObject(form, a));
        }
    }

    private static <T> long length(JsonForm<T> form, T value) {
        return form.elements(form.require("array", value, "cannot get array length of"))
                .size();
    }

    @SuppressWarnings("unchecked")
    private static <T> @Nullable T extract(JsonForm<T> form, Arguments a) {
        return form.path(
                (T) a.get(0), IntStream.range(1, a.count()).mapToObj(a::text).toList());
    }

    private static <T> T convert(JsonForm<T> form, Arguments a, int index) {
        return form.from(a.type(index), a.orNull(index), a.environment().zone());
    }

    private static String arrayToJson(Arguments a) {
        String json = convert(JsonText.FORM, a, 0);
        return (Boolean) a.get(1) ? JsonText.join("[", JsonText.FORM.elements(json).stream(), ",\n ", "]") : json;
    }

    private static <T> T buildArray(JsonForm<T> form, Arguments a) {
        return form.array(
                IntStream.range(0, a.count()).mapToObj(i -> convert(form, a, i)).toList());
    }

    private static <T> T buildObject(JsonForm<T> form, Arguments a) {
        if (a.count() % 2 != 0) {
            throw Errors.invalid("argument list must have even number of elements")
                    .withHint(
                            "The arguments of " + a.functionName() + "() must consist of alternating keys and values.");
        }
        List<Map.Entry<String, T>> members = new ArrayList<>();
        for (int i = 0; i < a.count(); i += 2) {
            if (a.isNull(i)) {
                throw Errors.invalid("argument " + (i + 1) + ": key must not be null");
            }
            members.add(
                    Map.entry(JsonText.key(a.type(i), a.get(i), a.environment().zone()), convert(form, a, i + 1)));
        }
        return form.object(members);
    }

    private static List<?> everyOther(List<?> items, int first) {
        return IntStream.iterate(first, i -> i < items.size(), i -> i + 2)
                .mapToObj(items::get)
                .toList();
    }

    private static <T> T zip(JsonForm<T> form, List<?> keys, List<?> values) {
        if (keys.size() != values.size()) {
            throw new SqlException(SqlState.ARRAY_SUBSCRIPT_ERROR, "an object needs as many values as keys");
        }
        List<Map.Entry<String, T>> members = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            if (!(keys.get(i) instanceof String key)) {
                throw new SqlException(SqlState.NULL_NOT_ALLOWED, "null value not allowed for object key");
            }
            members.add(Map.entry(key, form.from(SqlType.TEXT, values.get(i), ZoneOffset.UTC)));
        }
        return form.object(members);
    }

    private static Json edit(Arguments a, Edit ifTrue, Edit ifFalse) {
        return JsonEdits.edit((Json) a.get(0), a.array(1), (Boolean) a.get(3) ? ifTrue : ifFalse, (Json) a.get(2));
    }
}
