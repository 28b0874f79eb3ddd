package io.thermocline.cli.transfer;

import static java.util.stream.Collectors.joining;

import io.thermocline.cli.text.Display;
import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.type.Texts;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Matches a file's headings with a table's columns, or makes names of them. */
final class Headings {
    private static final Pattern NOT_IN_NAME = Pattern.compile("[^\\p{L}\\p{M}\\p{N}_]+");

    private Headings() {}

    /** What is left of a name when case, spaces and punctuation do not count. */
    static String key(String name) {
        String key = plainName(name).replace("_", "");
        return key.isEmpty() ? name : key;
    }

    /** "Unit Price ($)" is unit_price. */
    private static String plainName(String heading) {
        String folded = Normalizer.normalize(heading, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
        return NOT_IN_NAME.splitAsStream(folded).filter(word -> !word.isEmpty()).collect(joining("_"));
    }

    /** Names that need no quotes, as far as that keeps them apart. */
    static List<String> newNames(List<Field> fields, long line) {
        Map<String, Long> uses = fields.stream()
                .collect(Collectors.groupingBy(field -> plainName(field.label()), Collectors.counting()));
        List<String> names = new ArrayList<>();
        for (Field field : fields) {
            String plain = plainName(field.label());
            String name = plain.isEmpty() || uses.getOrDefault(plain, 0L) > 1 ? field.label() : plain;
            if (Texts.utf8Length(name) > Parser.MAX_NAME_BYTES) {
                throw new SqlException(
                        SqlState.NAME_TOO_LONG,
                        field.place(line) + ": a name has at most " + Parser.MAX_NAME_BYTES + " bytes");
            } else if (names.contains(name)) {
                throw twice(field, fields.get(names.indexOf(name)), line);
            }
            names.add(name);
        }
        return names;
    }

    /** The column of exactly that name, or else the only one that is like it. */
    static @Nullable ColumnDef find(TableDef table, String heading) {
        ColumnDef exact = table.findColumn(heading);
        if (exact != null) {
            return exact;
        }
        String key = key(heading);
        List<ColumnDef> alike = table.liveColumns().stream()
                .filter(column -> key(column.name()).equals(key))
                .toList();
        return alike.size() == 1 ? alike.getFirst() : null;
    }

    static SqlException unknown(Field field, TableDef table, long line) {
        List<String> names = table.liveColumns().stream().map(ColumnDef::name).toList();
        String nearMiss = Spelling.hint(plainName(field.heading()), names);
        String problem = field.heading().isEmpty()
                ? "the column has values, but no heading"
                : "table \"" + table.name() + "\" has no column \"" + Display.excerpt(field.heading()) + "\"";
        return new SqlException(SqlState.UNDEFINED_COLUMN, field.place(line) + ": " + problem)
                .withDetail("The table's columns are " + String.join(", ", names) + ".")
                .withHint((nearMiss == null ? "" : nearMiss + " ") + "Leave it out with --ignore \""
                        + Display.excerpt(field.label()) + "\". If the file has no header, use --header 0.");
    }

    static SqlException twice(Field field, Field earlier, long line) {
        return new SqlException(
                        SqlState.DUPLICATE_COLUMN,
                        field.place(line) + ": the name repeats that of column " + (earlier.index() + 1))
                .withHint("Rename it, or leave it out with --ignore column" + (field.index() + 1) + ".");
    }
}
