package io.thermocline.sql.function;

import java.util.Set;
import java.util.regex.Pattern;

/** Writes names and strings so that SQL reads them back as they are. */
public final class Quoting {
    private static final Pattern PLAIN = Pattern.compile("[a-z_][a-z0-9_]*");
    /** The keywords that PostgreSQL does not take for a name everywhere. */
    private static final Set<String> KEYWORDS = Set.of("""
        all analyse analyze and any array as asc asymmetric authorization between bigint binary bit boolean both
        case cast char character check coalesce collate collation column concurrently constraint create cross
        current_catalog current_date current_role current_schema current_time current_timestamp current_user dec
        decimal default deferrable desc distinct do else end except exists extract false fetch float for foreign
        freeze from full grant greatest group grouping having ilike in initially inner inout int integer
        intersect interval into is isnull join lateral leading least left like limit localtime localtimestamp
        national natural nchar none normalize not notnull null nullif numeric offset on only or order out outer
        overlaps overlay placing position precision primary real references returning right row select
        session_user setof similar smallint some substring symmetric table tablesample then time timestamp to
        trailing treat trim true union unique user using values varchar variadic verbose when where window with
        xmlattributes xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize
        xmltable
        """.split("\\s"));

    private Quoting() {}

    /** Adds quotes only where they are needed. */
    public static String identifier(String name) {
        boolean plain = PLAIN.matcher(name).matches() && !KEYWORDS.contains(name);
        return plain ? name : '"' + TextFunctions.replace(name, "\"", "\"\"") + '"';
    }

    public static String literal(String text) {
        String escaped = TextFunctions.replace(TextFunctions.replace(text, "'", "''"), "\\", "\\\\");
        return (text.contains("\\") ? "E'" : "'") + escaped + "'";
    }
}
