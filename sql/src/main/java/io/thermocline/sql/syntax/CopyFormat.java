package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How {@code COPY} writes rows as text.
 *
 * @param encoding the name of a file's, if one was given
 * @param forced the columns that an option applies to; none stand for all
 */
public record CopyFormat(
        boolean csv,
        char delimiter,
        String nullText,
        Header header,
        char quote,
        char escape,
        @Nullable String encoding,
        Map<Force, List<Name>> forced) {
    public enum Header {
        NONE,
        PRESENT,
        MATCH
    }

    public enum Force {
        QUOTE,
        NOT_NULL,
        NULL
    }

    /** For each of the columns, whether the option applies to it. */
    public boolean[] forcedAmong(Force option, List<String> columns) {
        boolean[] chosen = new boolean[columns.size()];
        List<Name> names = forced.get(option);
        if (names != null) {
            Arrays.fill(chosen, names.isEmpty());
            for (Name name : names) {
                int index = columns.indexOf(name.text());
                if (index < 0) {
                    throw new SqlException(
                                    SqlState.INVALID_COLUMN_REFERENCE,
                                    "FORCE_" + option + " column \"" + name + "\" not referenced by COPY")
                            .at(name.position());
                }
                chosen[index] = true;
            }
        }
        return chosen;
    }
}
