package io.thermocline.sql.syntax;

import io.thermocline.sql.type.SqlType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Prints syntax trees briefly: without positions, and without what is null, false or empty. */
final class Trees {
    private Trees() {}

    static String show(Object node) {
        return switch (node) {
            case Term.Literal literal ->
                literal.value() instanceof String text ? "'" + text + "'" : String.valueOf(literal.value());
            case Term.Column column -> (column.table() == null ? "" : column.table() + ".") + column.name();
            case Term.Operation operation -> operation.symbol() + show(operation.operands());
            case Name _, QualifiedName _, SqlType _ -> node.toString();
            case Source<?> source -> "<" + source.text() + ">";
            case List<?> list -> list.stream().map(Trees::show).collect(Collectors.joining(" ", "[", "]"));
            case Set<?> set -> new TreeSet<>(set).toString();
            case Record record -> record.getClass().getSimpleName() + "(" + String.join(" ", parts(record)) + ")";
            default -> node.toString();
        };
    }

    private static List<String> parts(Record record) {
        List<String> parts = new ArrayList<>();
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            Object value = valueOf(component, record);
            if (component.getType() == boolean.class) {
                if ((Boolean) value) {
                    parts.add(component.getName());
                }
            } else if (!isAbsent(value) && !component.getName().equals("position")) {
                parts.add((parts.isEmpty() ? "" : component.getName() + "=") + show(value));
            }
        }
        return parts;
    }

    private static boolean isAbsent(Object value) {
        return value == null || value.equals(List.of()) || value.equals(Query.With.NONE);
    }

    private static Object valueOf(RecordComponent component, Record record) {
        try {
            return component.getAccessor().invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(component.toString(), e);
        }
    }
}
