package io.thermocline.sql.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.catalog.PgFunctions;
import io.thermocline.sql.type.SqlType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FunctionsTest {
    private static final Path MANUAL = Path.of("../docs/sql-functions.md");

    /** What the parser writes for ESCAPE and SIMILAR TO. */
    private static final Set<String> INTERNAL = Set.of("like_escape", "similar_to_escape");

    @Test
    void takesAHundredArgumentsAndNoMore() {
        assertThat(Functions.resolve("concat", Collections.nCopies(100, SqlType.TEXT))
                        .parameters())
                .hasSize(100);
        assertThatThrownBy(() -> Functions.resolve("concat", Collections.nCopies(101, SqlType.TEXT)))
                .isInstanceOfSatisfying(
                        SqlException.class, e -> assertThat(e.state()).isEqualTo(SqlState.TOO_MANY_ARGUMENTS));
    }

    @Test
    void everyFunctionIsInTheManual() throws IOException {
        Set<String> words = new HashSet<>(INTERNAL);
        for (Path page :
                List.of(MANUAL, MANUAL.resolveSibling("sql-types.md"), MANUAL.resolveSibling("pg-catalog.md"))) {
            words.addAll(List.of(Files.readString(page).toLowerCase(Locale.ROOT).split("\\W+", -1)));
        }
        Stream<String> names = Stream.of(
                        Functions.names(), Aggregates.names(), PgFunctions.ALL.names(), TableFunctions.names())
                .flatMap(Collection::stream);

        // The manual gives the twins for jsonb and for degrees by a rule.
        assertThat(names.filter(name -> !words.contains(name))
                        .map(name -> name.replaceFirst("^jsonb_", "json_").replaceFirst("(sin|cos|tan2?|cot)d$", "$1")))
                .isSubsetOf(words);
    }
}
