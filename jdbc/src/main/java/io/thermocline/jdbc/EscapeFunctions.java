package io.thermocline.jdbc;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import java.sql.JDBCType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The functions of <code>{fn}</code>, by JDBC's groups. Each line is a name and, unless SQL has the same function, the
 * SQL for it. A {@code #} there takes the next argument: none is repeated or moved, since it may be a parameter.
 */
enum EscapeFunctions {
    NUMERIC("""
        abs
        acos
        asin
        atan
        atan2
        ceiling
        cos
        cot
        degrees
        exp
        floor
        log ln(#)
        log10
        mod
        pi
        power
        radians
        rand random()
        round round(CAST(# AS numeric), #)
        sign
        sin
        sqrt
        tan
        truncate trunc(CAST(# AS numeric), #)
        """),
    STRING("""
        ascii
        char chr(#)
        char_length
        character_length
        concat ((#) || (#))
        lcase lower(#)
        left
        length length(rtrim(#))
        locate position((#) IN (#))
        ltrim
        octet_length
        position
        repeat
        replace
        right
        rtrim
        space repeat(' ', #)
        substring
        ucase upper(#)
        """),
    TIME_DATE("""
        curdate current_date
        current_date current_date
        current_time localtime
        current_timestamp current_timestamp
        curtime localtime
        dayname to_char(#, 'FMDay')
        dayofmonth CAST(extract(day FROM #) AS integer)
        dayofweek CAST(extract(dow FROM #) + 1 AS integer)
        dayofyear CAST(extract(doy FROM #) AS integer)
        extract
        hour CAST(extract(hour FROM #) AS integer)
        minute CAST(extract(minute FROM #) AS integer)
        month CAST(extract(month FROM #) AS integer)
        monthname to_char(#, 'FMMonth')
        now
        quarter CAST(extract(quarter FROM #) AS integer)
        second CAST(floor(extract(second FROM #)) AS integer)
        timestampadd
        timestampdiff
        week CAST(extract(week FROM #) AS integer)
        year CAST(extract(year FROM #) AS integer)
        """),
    SYSTEM("""
        database current_database()
        ifnull coalesce(#, #)
        user current_user
        """);

    @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
    private final Map<String, String> templates;

    EscapeFunctions(String table) {
        templates = table.lines()
                .map(line -> line.split(" ", 2))
                .collect(Collectors.toUnmodifiableMap(parts -> parts[0], parts -> parts.length > 1 ? parts[1] : ""));
    }

    /** With commas between them, as {@code DatabaseMetaData} lists them. */
    String names() {
        return templates.keySet().stream().sorted().collect(Collectors.joining(","));
    }

    /** A call that matches no template goes to SQL as it was written. */
    static String call(String name, List<String> arguments) {
        if (name.equals("convert") && arguments.size() == 2) {
            return "CAST(" + arguments.getFirst() + " AS " + type(arguments.getLast()) + ")";
        }
        if (name.equals("timestampadd") && arguments.size() == 3) {
            return fill("((#) * interval '" + length(arguments.getFirst()) + "' + (#))", arguments.subList(1, 3));
        }
        if (name.equals("timestampdiff") && arguments.size() == 3) {
            return difference(length(arguments.getFirst()), arguments.subList(1, 3));
        }
        for (EscapeFunctions group : values()) {
            String template = group.templates.getOrDefault(name, "");
            if (!template.isEmpty() && template.chars().filter(c -> c == '#').count() == arguments.size()) {
                return fill(template, arguments);
            }
        }
        return name + "(" + String.join(",", arguments) + ")";
    }

    private static String fill(String template, List<String> arguments) {
        String[] parts = template.split("#", -1);
        var sql = new StringBuilder(parts[0]);
        for (int i = 0; i < arguments.size(); i++) {
            sql.append(arguments.get(i)).append(parts[i + 1]);
        }
        return sql.toString();
    }

    private static String difference(String unit, List<String> times) {
        if (unit.contains("month")) {
            throw SqlException.unsupported("{fn timestampdiff} in months, quarters or years")
                    .withHint("Use age().");
        }
        return fill(
                "CAST(trunc(-extract(epoch FROM CAST(# AS timestamptz) - CAST(# AS timestamptz))"
                        + " / extract(epoch FROM interval '" + unit + "')) AS bigint)",
                times);
    }

    private static String length(String unit) {
        return switch (unit.strip().toUpperCase(Locale.ROOT).replaceFirst("^SQL_TSI_", "")) {
            case "SECOND" -> "1 second";
            case "MINUTE" -> "1 minute";
            case "HOUR" -> "1 hour";
            case "DAY" -> "1 day";
            case "WEEK" -> "7 days";
            case "MONTH" -> "1 month";
            case "QUARTER" -> "3 months";
            case "YEAR" -> "12 months";
            default -> throw SqlException.unsupported("the interval " + unit.strip());
        };
    }

    private static SqlType type(String name) {
        String bare = name.strip().toUpperCase(Locale.ROOT).replaceFirst("^SQL_", "");
        for (JDBCType code : JDBCType.values()) {
            SqlType type = JdbcTypes.ofCode(code.getVendorTypeNumber());
            if (type != null && code.name().equals(bare)) {
                return type;
            }
        }
        throw SqlException.unsupported("{fn convert} to " + name.strip());
    }
}
