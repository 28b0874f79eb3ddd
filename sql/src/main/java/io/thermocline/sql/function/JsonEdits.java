package io.thermocline.sql.function;

import static io.thermocline.sql.function.JsonTree.FORM;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Changed copies of {@code jsonb} values. A copy shares all that is off the changed path. */
final class JsonEdits {
    /** What to do at the end of a path. */
    enum Edit {
        DELETE,
        REPLACE,
        REPLACE_OR_ADD,
        INSERT_BEFORE,
        INSERT_AFTER
    }

    private JsonEdits() {}

    static Json concat(Json a, Json b) {
        if (a instanceof Json.Obj && b instanceof Json.Obj) {
            return FORM.object(Stream.concat(FORM.members(a).stream(), FORM.members(b).stream())
                    .toList());
        }
        return FORM.array(
                Stream.concat(asItems(a).stream(), asItems(b).stream()).toList());
    }

    /** Removes the members with these keys, or the elements that are these strings. */
    static Json without(Json value, List<?> keys) {
        Set<?> gone = new HashSet<>(keys);
        return switch (value) {
            case Json.Obj _ ->
                FORM.object(FORM.members(value).stream()
                        .filter(m -> !gone.contains(m.getKey()))
                        .toList());
            case Json.Arr(List<Json> items) ->
                FORM.array(items.stream()
                        .filter(i -> !(i instanceof Json.Str s && gone.contains(s.value())))
                        .toList());
            default -> throw Errors.invalid("cannot delete from scalar");
        };
    }

    static Json withoutIndex(Json value, long index) {
        return switch (value) {
            case Json.Arr _ -> edit(value, List.of(Long.toString(index)), Edit.DELETE, value);
            case Json.Obj _ -> throw Errors.invalid("cannot delete from object using integer index");
            default -> throw Errors.invalid("cannot delete from scalar");
        };
    }

    static Json stripNulls(Json value) {
        return switch (value) {
            case Json.Arr(List<Json> items) ->
                new Json.Arr(items.stream().map(JsonEdits::stripNulls).toList());
            case Json.Obj object -> {
                SortedMap<String, Json> members = new TreeMap<>(object.members());
                members.values().removeIf(Json.Null.class::isInstance);
                members.replaceAll((_, member) -> stripNulls(member));
                yield new Json.Obj(members);
            }
            default -> value;
        };
    }

    /** A path that leads nowhere before its last step changes nothing. A deletion has no use for {@code value}. */
    static Json edit(Json root, List<?> path, Edit edit, Json value) {
        if (JsonTree.isScalar(root)) {
            throw Errors.invalid("cannot " + (edit == Edit.DELETE ? "delete" : "set") + " path in scalar");
        }
        boolean nothingToChange =
                (edit == Edit.DELETE || edit == Edit.REPLACE) && asItems(root).isEmpty();
        return path.isEmpty() || nothingToChange
                ? root
                : JsonTree.checked(new Change(path, edit, value).apply(root, 0));
    }

    private static List<Json> asItems(Json value) {
        return value instanceof Json.Arr(List<Json> items) ? items : List.of(value);
    }

    private record Change(List<?> path, Edit edit, Json value) {
        Json apply(Json node, int level) {
            if (!(path.get(level) instanceof String step)) {
                throw new SqlException(
                        SqlState.NULL_NOT_ALLOWED, "path element at position " + (level + 1) + " is null");
            }
            return switch (node) {
                case Json.Obj object -> toObject(new TreeMap<>(object.members()), step, level);
                case Json.Arr array -> toArray(new ArrayList<>(array.items()), step, level);
                default -> node;
            };
        }

        private Json toObject(SortedMap<String, Json> members, String key, int level) {
            if (level < path.size() - 1) {
                members.computeIfPresent(key, (_, member) -> apply(member, level + 1));
                return new Json.Obj(members);
            }
            switch (edit) {
                case DELETE -> members.remove(key);
                case REPLACE -> members.replace(key, value);
                case REPLACE_OR_ADD -> members.put(key, value);
                case INSERT_BEFORE, INSERT_AFTER -> {
                    if (members.put(key, value) != null) {
                        throw Errors.invalid("cannot replace existing key")
                                .withHint("Try using the function jsonb_set to replace key value.");
                    }
                }
            }
            return new Json.Obj(members);
        }

        private Json toArray(List<Json> items, String step, int level) {
            Integer given = JsonForm.index(step);
            if (given == null) {
                throw new SqlException(
                        SqlState.INVALID_TEXT_REPRESENTATION,
                        "path element at position " + (level + 1) + " is not an integer: \"" + step + "\"");
            }
            int index = given < 0 ? given + items.size() : given;
            boolean last = level == path.size() - 1;
            if (index < 0 || index >= items.size()) {
                if (last && edit != Edit.DELETE && edit != Edit.REPLACE) {
                    items.add(index < 0 ? 0 : items.size(), value);
                }
            } else if (!last) {
                items.set(index, apply(items.get(index), level + 1));
            } else {
                switch (edit) {
                    case DELETE -> items.remove(index);
                    case REPLACE, REPLACE_OR_ADD -> items.set(index, value);
                    case INSERT_BEFORE -> items.add(index, value);
                    case INSERT_AFTER -> items.add(index + 1, value);
                }
            }
            return new Json.Arr(items);
        }
    }
}
