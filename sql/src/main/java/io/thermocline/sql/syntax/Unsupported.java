package io.thermocline.sql.syntax;

import io.thermocline.sql.SqlException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Names the parts of PostgreSQL's syntax that the grammar lacks, so that they are refused as such and not as mistakes.
 * They are looked for only after a syntax error, and so cost a good statement nothing.
 */
final class Unsupported {
    private static final String OTHER_KINDS = """
        access|aggregate|cast|collation|constraint|conversion|database|domain|event|extension|foreign|function|\
        language|large|operator|owned|policy|procedure|publication|routine|rule|server|statistics|\
        subscription|trigger|type\
        """;

    private static final List<Phrase> PHRASES = List.of(
            new Phrase("^ call|cluster|do|import|listen|load"),
            new Phrase("^ notify|reassign|refresh|reindex|security"),
            new Phrase("^ fetch|move prior|first|last|absolute|relative|backward _"),
            new Phrase("^ prepare transaction"),
            new Phrase(
                    "on function|functions|procedure|routine|type|domain|language|large|foreign _",
                    "a privilege on that kind of object"),
            new Phrase("all functions|procedures|routines in", "a privilege on that kind of object"),
            new Phrase("granted by"),
            new Phrase("^ comment on role"),
            new Phrase("^ create|alter|drop " + OTHER_KINDS),
            new Phrase("^ create|alter|drop materialized|recursive view"),
            new Phrase("^ create|alter|drop text search"),
            new Phrase("^ create or replace " + OTHER_KINDS + "|recursive"),
            new Phrase("^ comment on " + OTHER_KINDS + "|materialized|tablespace"),
            new Phrase("^ create unlogged table|sequence"),
            new Phrase("^ alter default privileges"),
            new Phrase("^ commit|rollback prepared"),
            new Phrase("^ set constraints _"),
            new Phrase("^ set transaction snapshot"),
            new Phrase("^ analyze|analyse verbose"),
            new Phrase("^ analyze|analyse _ (", "ANALYZE of chosen columns"),
            new Phrase("explain|analyze|verbose|) create", "EXPLAIN of CREATE"),
            new Phrase("merge into", "MERGE"),
            new Phrase("where current of"),
            new Phrase("rows from"),
            new Phrase(") as _ ( _ _", "a list of column definitions"),
            new Phrase("grouping sets"),
            new Phrase("by|, ( )", "an empty grouping set"),
            new Phrase("search depth|breadth first"),
            new Phrase(") cycle"),
            new Phrase("tablesample"),
            new Phrase("using <|>", "ORDER BY ... USING"),
            new Phrase("variadic"),
            new Phrase("_ : =", "an argument given by name"),
            new Phrase(") . *", "every field of a composite value"),
            new Phrase("[|, [", "an array of several dimensions"),
            new Phrase("set|, _ [", "assignment to an element"),
            new Phrase("is document|normalized|nfc|nfd|nfkc|nfkd"),
            new Phrase("is not document|normalized|nfc|nfd|nfkc|nfkd"),
            new Phrase("collation for"),
            new Phrase("concurrently"),
            new Phrase("include ("),
            new Phrase("inherits ("),
            new Phrase("subpartition|subpartitions", "a partition with partitions of its own"),
            new Phrase("all in tablespace"),
            new Phrase("nulls not distinct"),
            new Phrase("not valid"),
            new Phrase("no inherit"),
            new Phrase("match partial"),
            new Phrase("exclude using|(", "an exclusion constraint"),
            new Phrase("set null|default (", "a column list with SET NULL or SET DEFAULT"),
            new Phrase("deferrable"),
            new Phrase("initially deferred"),
            new Phrase("always as (", "a generated column"),
            new Phrase("using index"),
            new Phrase("with check|cascaded|local option|check", "WITH CHECK OPTION"),
            new Phrase("alter|validate constraint"),
            new Phrase("enable|disable trigger|rule|row|always|replica"),
            new Phrase("force row level security"),
            new Phrase("cluster on"),
            new Phrase("replica identity"),
            new Phrase("set logged|unlogged|statistics|storage|compression|without"),
            new Phrase("set|reset (", "a storage parameter"),
            new Phrase("drop expression"));

    private Unsupported() {}

    /**
     * Tokens in a row. Each is one of several, or {@code _} for any; {@code ^} is the start of the statement.
     *
     * @param feature what to call it, if not by its own words
     */
    private record Phrase(List<String> pattern, @Nullable String feature) {
        Phrase(String pattern) {
            this(pattern, null);
        }

        Phrase(String pattern, @Nullable String feature) {
            this(List.of(pattern.split(" ")), feature);
        }

        String name(List<String> words) {
            return feature != null
                    ? feature
                    : IntStream.range(0, words.size())
                            .filter(i -> Character.isLetter(pattern.get(i).charAt(0)))
                            .mapToObj(i -> words.get(i).toUpperCase(Locale.ROOT))
                            .collect(Collectors.joining(" "));
        }

        boolean matches(List<String> words) {
            return IntStream.range(0, words.size())
                    .allMatch(i -> pattern.get(i).equals("_")
                            || List.of(pattern.get(i).split("\\|")).contains(words.get(i)));
        }
    }

    /** The refusal of a phrase that takes in the token at which the parser stopped; null if there is none. */
    static @Nullable SqlException find(Surroundings error) {
        List<String> words = error.words();
        for (Phrase phrase : PHRASES) {
            int length = phrase.pattern.size();
            int last = Math.min(error.index(), words.size() - length);
            for (int start = Math.max(0, error.index() - length + 1); start <= last; start++) {
                List<String> found = words.subList(start, start + length);
                if (phrase.matches(found)) {
                    return SqlException.unsupported(phrase.name(found)).at(error.position());
                }
            }
        }
        return null;
    }
}
