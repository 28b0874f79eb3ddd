package io.thermocline.cli.shell;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.session.Column;
import io.thermocline.sql.type.Json;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.io.IOException;
import java.io.Writer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An array with an object for each row, one to a line. */
final class JsonPrinter implements Printer {
    private final List<Column> columns;
    private final List<String> keys = new ArrayList<>();
    private final ZoneId zone;
    private final Writer out;
    private boolean started;

    JsonPrinter(List<Column> columns, ZoneId zone, Writer out) {
        this.columns = columns;
        this.zone = zone;
        this.out = out;
        // Most readers of JSON would keep only one of two members with the same key.
        Set<String> names = columns.stream().map(Column::name).collect(Collectors.toSet());
        Set<String> used = new HashSet<>();
        for (Column column : columns) {
            String key = column.name();
            for (int n = 2; used.contains(key) || (n > 2 && names.contains(key)); n++) {
                key = column.name() + "_" + n;
            }
            used.add(key);
            keys.add(string(key));
        }
    }

    @Override
    public void row(@Nullable Object[] values) throws IOException {
        out.write(started ? ",\n {" : "[{");
        started = true;
        for (int i = 0; i < values.length; i++) {
            out.append(i == 0 ? "" : ", ")
                    .append(keys.get(i))
                    .append(": ")
                    .append(json(columns.get(i).type(), values[i]));
        }
        out.write('}');
    }

    @Override
    public void end() throws IOException {
        out.write(started ? "]\n" : "[]\n");
    }

    private String json(SqlType type, @Nullable Object value) {
        if (value == null) {
            return "null";
        }
        return switch (type.kind()) {
            case BOOLEAN, JSONB, SMALLINT, INTEGER, BIGINT -> value.toString();
            case NUMERIC -> TextForm.format(type, value, zone);
            case REAL, DOUBLE -> {
                String text = TextForm.format(type, value, zone);
                yield Double.isFinite(((Number) value).doubleValue()) ? text : string(text);
            }
            // In JSON, a line break can only be white space.
            case JSON -> value.toString().replace('\n', ' ').replace('\r', ' ');
            case ARRAY ->
                ((List<?>) value)
                        .stream()
                                .map(element -> json(type.requireElement(), element))
                                .collect(joining(", ", "[", "]"));
            default -> string(TextForm.format(type, value, zone));
        };
    }

    private static String string(String text) {
        return new Json.Str(text).toString();
    }
}
