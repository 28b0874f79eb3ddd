package io.thermocline.sql.function;

import java.util.ArrayList;
import java.util.List;

/**
 * The declaration of one overload.
 *
 * <pre>
 * ceil, ceiling(numeric) numeric             two names
 * lpad(text, int, text = ' ') text           a default
 * concat(any...) text                        one argument or more
 * jsonb_each(jsonb) key text, value jsonb    named columns
 * </pre>
 *
 * @param defaults the values of the last parameters, for calls that leave them out
 * @param columnNames empty if the one result has no name
 */
record Signature(
        List<String> names,
        List<Formal> parameters,
        List<Object> defaults,
        boolean variadic,
        List<String> columnNames,
        List<Formal> results) {

    static Signature parse(String declaration) {
        int open = declaration.indexOf('(');
        int close = declaration.lastIndexOf(')');
        List<Formal> parameters = new ArrayList<>();
        List<Object> defaults = new ArrayList<>();
        for (String parameter : split(declaration.substring(open + 1, close).replace("...", ""))) {
            int equals = parameter.indexOf(" = ");
            parameters.add(Formal.parse(equals < 0 ? parameter : parameter.substring(0, equals)));
            if (equals >= 0) {
                defaults.add(literal(parameter.substring(equals + 3)));
            }
        }
        List<String> columnNames = new ArrayList<>();
        List<Formal> results = new ArrayList<>();
        for (String result : split(declaration.substring(close + 2))) {
            int space = result.indexOf(' ');
            results.add(Formal.parse(result.substring(space + 1)));
            if (space >= 0) {
                columnNames.add(result.substring(0, space));
            }
        }
        List<String> names = split(declaration.substring(0, open));
        return new Signature(names, parameters, defaults, declaration.contains("...)"), columnNames, results);
    }

    boolean takes(int count) {
        return count >= parameters.size() - defaults.size() && (variadic || count <= parameters.size());
    }

    Formal parameter(int index) {
        return parameters.get(Math.min(index, parameters.size() - 1));
    }

    /** The values that complete a call with {@code count} arguments. */
    List<Object> defaultsAfter(int count) {
        int missing = Math.max(0, parameters.size() - count);
        return defaults.subList(defaults.size() - missing, defaults.size());
    }

    private static List<String> split(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(", "));
    }

    private static Object literal(String text) {
        if (text.startsWith("'")) {
            return text.substring(1, text.length() - 1);
        }
        if (Character.isLetter(text.charAt(0))) {
            return Boolean.valueOf(text);
        }
        return text.contains(".") ? (Object) Double.valueOf(text) : (Object) Long.valueOf(text);
    }
}
