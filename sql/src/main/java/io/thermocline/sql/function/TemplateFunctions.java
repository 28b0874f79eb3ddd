package io.thermocline.sql.function;

import io.thermocline.sql.type.Environment;
import java.util.List;

/** The functions that write or read a date or number by a template. Stable, as they are in PostgreSQL. */
final class TemplateFunctions {
    private TemplateFunctions() {}

    static void declare(Library library) {
        Library stable = library.stable();
        for (String type : List.of("timestamp", "timestamptz", "interval")) {
            stable.define("to_char(" + type + ", text) text", DateWriter::write);
        }
        for (String type : List.of("int", "bigint", "numeric", "real", "float8")) {
            stable.define("to_char(" + type + ", text) text", NumberWriter::write);
        }
        stable.define(
                "to_date(text, text) date",
                (String text, String template) ->
                        DateReader.read(text, template).toDate());
        stable.define(
                "to_timestamp(text, text) timestamptz",
                (String text, String template, Environment e) ->
                        DateReader.read(text, template).toInstant(e));
        stable.define("to_number(text, text) numeric", NumberReader::read);
    }
}
