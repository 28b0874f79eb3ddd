package io.thermocline.sql.ddl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.sql.type.Texts;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The names that PostgreSQL makes up, such as {@code orders_customer_fkey}, which migrations come to rely on. */
final class GeneratedName {
    /** PostgreSQL's limit. Ours is higher, but a name cut elsewhere would be another name. */
    private static final int MAX_BYTES = 63;

    private GeneratedName() {}

    /** The first name that is free, of that with the plain label and those with 1, 2, ... after it. */
    static String choose(String table, List<String> columns, String label, Predicate<String> free) {
        String joined = String.join("_", columns);
        String name = compose(table, joined, label);
        for (int attempt = 1; !free.test(name); attempt++) {
            name = compose(table, joined, label + attempt);
        }
        return name;
    }

    /** An index may have a column twice, and then numbers the repetitions. */
    static List<String> numbered(List<String> columns) {
        Set<String> distinct = new LinkedHashSet<>();
        for (String column : columns) {
            String name = column;
            for (int attempt = 1; !distinct.add(name); attempt++) {
                name = column + attempt;
            }
        }
        return List.copyOf(distinct);
    }

    /** The longer of the two names gives way first. */
    private static String compose(String table, String columns, String label) {
        String separator = columns.isEmpty() ? "" : "_";
        int room = MAX_BYTES - separator.length() - 1 - label.length();
        int tableBytes = Texts.utf8Length(table);
        int columnBytes = Texts.utf8Length(columns);
        while (tableBytes + columnBytes > room) {
            if (tableBytes > columnBytes) {
                tableBytes--;
            } else {
                columnBytes--;
            }
        }
        return clip(table, tableBytes) + separator + clip(columns, columnBytes) + "_" + label;
    }

    private static String clip(String text, int bytes) {
        // An encoder stops before the first character that does not fit whole.
        CharBuffer characters = CharBuffer.wrap(text);
        UTF_8.newEncoder().encode(characters, ByteBuffer.allocate(bytes), true);
        return text.substring(0, characters.position());
    }
}
