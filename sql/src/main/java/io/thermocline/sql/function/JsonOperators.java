package io.thermocline.sql.function;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Json;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The operators that take JSON apart, and those that search and change {@code jsonb}. */
final class JsonOperators {
    private JsonOperators() {}

    static void declare(Library library) {
        declareAccess(library, JsonText.FORM);
        declareAccess(library, JsonTree.FORM);
        library.define("@>(jsonb, jsonb) boolean", JsonOperators::containsAtTop);
        library.define("<@(jsonb, jsonb) boolean", (Json a, Json b, Environment e) -> containsAtTop(b, a, e));
        library.define("?(jsonb, text) boolean", JsonOperators::has);
        library.define("?|(jsonb, text[]) boolean", JsonOperators::hasAny);
        library.define("?&(jsonb, text[]) boolean", JsonOperators::hasAll);
        library.define("||(jsonb, jsonb) jsonb", JsonEdits::concat);
        library.define("-(jsonb, text) jsonb", (Json j, String key) -> JsonEdits.without(j, List.of(key)));
        library.define("-(jsonb, text[]) jsonb", JsonEdits::without);
        library.define("-(jsonb, int) jsonb", JsonEdits::withoutIndex);
        library.define(
                "#-(jsonb, text[]) jsonb", (Json j, List<?> path) -> JsonEdits.edit(j, path, JsonEdits.Edit.DELETE, j));
    }

    private static <T> void declareAccess(Library library, JsonForm<T> form) {
        library.define(form.signature("->($, text) $"), (T j, String key) -> form.field(j, key));
        library.define(form.signature("->($, int) $"), (T j, Long index) -> form.element(j, index));
        library.define(form.signature("#>($, text[]) $"), (T j, List<?> path) -> form.path(j, path));
        library.define(form.signature("->>($, text) text"), (T j, String key) -> form.textOrNull(form.field(j, key)));
        library.define(form.signature("->>($, int) text"), (T j, Long i) -> form.textOrNull(form.element(j, i)));
        library.define(form.signature("#>>($, text[]) text"), (T j, List<?> p) -> form.textOrNull(form.path(j, p)));
    }

    /** Whether a text is a key of an object, an element of an array, or the value itself. */
    static boolean has(Json value, String key) {
        return switch (value) {
            case Json.Obj object -> object.members().containsKey(key);
            case Json.Arr array -> array.items().contains(new Json.Str(key));
            default -> value.equals(new Json.Str(key));
        };
    }

    static boolean hasAny(Json value, List<?> keys) {
        return keys(keys).anyMatch(key -> has(value, key));
    }

    static boolean hasAll(Json value, List<?> keys) {
        return keys(keys).allMatch(key -> has(value, key));
    }

    /** Only at the top does an array contain a bare scalar. */
    static boolean containsAtTop(Json outer, Json inner, Environment e) {
        boolean wrap = outer instanceof Json.Arr && JsonTree.isScalar(inner);
        return contains(outer, wrap ? new Json.Arr(List.of(inner)) : inner, e);
    }

    private static boolean contains(Json outer, Json inner, Environment e) {
        if (outer instanceof Json.Obj have && inner instanceof Json.Obj wanted) {
            for (Map.Entry<String, Json> member : wanted.members().entrySet()) {
                Json found = have.members().get(member.getKey());
                if (found == null || !contains(found, member.getValue(), e)) {
                    return false;
                }
            }
            return true;
        }
        if (outer instanceof Json.Arr have && inner instanceof Json.Arr wanted) {
            for (Json item : wanted.items()) {
                if (!anyContains(have.items(), item, e)) {
                    return false;
                }
            }
            return true;
        }
        return SqlType.JSONB.order().compare(outer, inner) == 0;
    }

    private static boolean anyContains(List<Json> items, Json inner, Environment e) {
        e.checkCancelled();
        for (Json item : items) {
            if (contains(item, inner, e)) {
                return true;
            }
        }
        return false;
    }

    private static Stream<String> keys(List<?> keys) {
        return keys.stream().filter(Objects::nonNull).map(String.class::cast);
    }
}
