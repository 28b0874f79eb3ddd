package io.thermocline.sql.syntax;

import java.util.Set;

/** How names are written in SQL. */
public final class Identifiers {
    /** The words that PostgreSQL quotes besides those that are reserved here, so that both read what we write. */
    private static final Set<String> ALSO_QUOTED = Set.of("""
        bigint binary bit boolean char character coalesce dec decimal exists extract float freeze greatest grouping
        inout int integer interval least national nchar none normalize nullif numeric out overlay position precision
        real row setof smallint substring time timestamp treat trim values varchar\
        """.split("\\s"));

    private Identifiers() {}

    /** The name, in double quotes if it needs them. */
    public static String quote(String name) {
        boolean plain = !name.isEmpty() && !reservedWords().contains(name) && !ALSO_QUOTED.contains(name);
        for (int i = 0; plain && i < name.length(); i++) {
            char c = name.charAt(i);
            plain = (c >= 'a' && c <= 'z') || c == '_' || (i > 0 && Characters.isDigit(c));
        }
        return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    /** Every keyword, in lower case. */
    public static Set<String> keywords() {
        return Keywords.all();
    }

    /** The keywords that are names only in quotes, in lower case. */
    public static Set<String> reservedWords() {
        return Keywords.reserved();
    }
}
