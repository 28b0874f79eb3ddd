package io.thermocline.sql.function;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Functions that people call and that do not exist here, so that the error can say what to write instead. */
public final class Lacking {
    private static final Pattern OF_POSTGRESQL = Pattern.compile("""
        row_to_json|jsonb?_(to|populate)_record(set)?|jsonb_path_\\w+|\\w*to_ts(vector|query)|ts_\\w+|xml\\w+|\
        setseed|timeofday|unistr|parse_ident|to_ascii|grouping\
        """);

    /** Each line has one of ours, then its names in SQLite, H2 and MySQL. */
    private static final String COUNTERPARTS = """
        coalesce ifnull nvl
        string_agg group_concat listagg
        strpos instr locate charindex
        to_char strftime formatdatetime date_format
        to_timestamp parsedatetime
        now getdate sysdate
        extract year month day hour minute second
        length len
        upper ucase
        lower lcase
        random rand
        format printf
        pg_typeof typeof
        lastval last_insert_rowid last_insert_id
        gen_random_uuid random_uuid uuid_generate_v4
        json_extract_path json_extract
        json_agg json_group_array json_arrayagg
        """;

    private Lacking() {}

    public static boolean isOfPostgresql(String name) {
        return OF_POSTGRESQL.matcher(name).matches();
    }

    /** Names the function that does the same job, if another database has one of this name. */
    public static @Nullable String hint(String name) {
        return COUNTERPARTS
                .lines()
                .map(line -> List.of(line.split(" ", -1)))
                .filter(names -> names.indexOf(name) > 0)
                .map(names -> "Use " + names.getFirst() + ".")
                .findFirst()
                .orElse(null);
    }
}
