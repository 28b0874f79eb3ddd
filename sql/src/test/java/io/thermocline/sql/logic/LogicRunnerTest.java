package io.thermocline.sql.logic;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that the runner can tell a wrong answer from a right one. */
class LogicRunnerTest {
    private static final List<List<Object>> ROWS =
            List.of(Arrays.asList(9L, null), List.of(new BigDecimal("-1.75"), ""));

    private static List<Boolean> passes(String file) {
        LogicRunner runner = new LogicRunner(sql -> switch (sql) {
            case "rows" -> ROWS;
            case "none" -> List.of();
            default -> throw SqlException.unsupported(sql);
        });
        return RecordReader.read(file.replace("|", "\n")).stream()
                .map(record -> runner.check(record) == null)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        statement ok|none                                  ; true
        statement ok|bad                                   ; false
        statement error|bad                                ; true
        statement error|none                               ; false
        query I|bad|----                                   ; false
        query IT nosort|rows|----|9|NULL|-1|(empty)        ; true
        query IT nosort|rows|----|-1|(empty)|9|NULL        ; false
        query RT rowsort|rows|----|-1.750|(empty)|9.000|NULL ; true
        query IT valuesort|rows|----|(empty)|-1|9|NULL     ; true
        query ITI nosort|rows|----|9|NULL|-1|(empty)       ; false
        query IT|rows|----|4 values hashing to 843288e67a6d6629751f12a0e42cc21d ; true
        query RT|rows|----|4 values hashing to 843288e67a6d6629751f12a0e42cc21d ; false
        """)
    void judgesARecord(String record, boolean passes) {
        assertThat(passes(record)).containsExactly(passes);
    }

    @Test
    void wantsOneResultForOneLabel() {
        assertThat(passes("query IT nosort a|none|----||query IT nosort a|rows|----|9|NULL|-1|(empty)"))
                .containsExactly(true, false);
    }

    @Test
    void takesOnlyWhatAppliesToPostgres() {
        assertThat(RecordReader.read("""
            skipif mysql # why
            statement ok
            a

            skipif postgresql
            skipif mysql
            statement ok
            b

            onlyif mysql
            halt

            onlyif postgresql
            statement error
            c

            halt

            statement ok
            d
            """))
                .containsExactly(new LogicRecord.Statement(2, "a", true), new LogicRecord.Statement(14, "c", false));
    }

    @Test
    void samplesEveryGeneratedDirectory() throws IOException {
        assertThat(Corpus.sample(48, 1).stream()
                        .map(file -> Path.of(file).getParent())
                        .distinct())
                .hasSize(32);
    }
}
