package io.thermocline.cli.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest {
    private static final String COLUMNS = """
        (t text, c char(3), b boolean, i bigint, n numeric, r real, d double precision, y bytea, day date, at time,
         ts timestamp, tz timestamptz, iv interval, u uuid, j json, jb jsonb, "=odd; name" varchar(9))\
        """;

    @TempDir
    Path directory;

    private Path db() {
        return directory.resolve("db");
    }

    private String sql(String text) {
        return Run.of("sql", db(), "--format", "json", "-c", text).quietly();
    }

    @ParameterizedTest
    @CsvSource({"out.csv,", "out.TSV,", "raw.csv, --raw"})
    void everyValueComesBackAsItWas(String name, String option) {
        String before = sql("CREATE TABLE a " + COLUMNS + "; CREATE TABLE b " + COLUMNS + """
            ;
            INSERT INTO a VALUES ('x', 'a', true, -9223372036854775808, 1.234, 1.5e-30, '-Infinity', '\\x00ff',
                '0044-03-15 BC',
                '24:00', '2026-03-04 09:30:00.000001', '1850-03-04 09:30+05:30', '-1 day 2 hours',
                'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', ' {"a" : [1, "x,y"]} ', '""', '-1');
            INSERT INTO a (n, d, day, ts, tz, j, jb) VALUES
                (-2.500, 'NaN', 'infinity', '-infinity', '12345-01-02 03:04', 'null', '-1'),
                (1e40, '-0', '12345-01-02', '0001-01-01 00:00 BC', 'infinity', '"\\\\N"', '[]');
            INSERT INTO a (t) VALUES (NULL), (''), (' '), (' a '), ('NULL'), ('\\N'), ('00123'), ('=1+1'),
                ('''=1'), ('''a'),
                ('"'), (E'a\\r\\nb\\rc\\n'), (E'\\ta'), ('#'), ('a;b|c'), (E'\\uFEFFe\\u0301\\u00A0'), ('😀'), (NULL);
            TABLE a\
            """);
        Path file = directory.resolve(name);
        Stream.of("export a", "import b")
                .forEach(step -> Run.of(Stream.concat(
                                        Stream.of(step.substring(0, 6), db(), step.substring(7), file),
                                        Stream.ofNullable(option))
                                .toArray())
                        .quietly());
        assertThat(sql("TABLE b")).isEqualTo(before);
    }

    @Test
    void aTableOfOneColumnKeepsItsNullsAndSeparators() {
        String before = sql("CREATE TABLE a AS VALUES (NULL), ('a;b'), (''), ('c;d'), (NULL); TABLE a");
        Run.piped(Run.of("export", db(), "a", "-").quietly().getBytes(UTF_8), "import", db(), "b", "-")
                .quietly();
        assertThat(sql("TABLE b")).isEqualTo(before);
    }

    @Test
    void formulasAreWrittenAsTextUnlessRawIsGiven() {
        sql("CREATE TABLE \"My List\" (\"@a\" text, n int); INSERT INTO \"My List\" VALUES ('=1+1', -1), (' +2',"
                + " NULL), ('', 2), (NULL, 3)");
        assertThat(Run.of("export", db(), "My List", "-").quietly()).isEqualTo("'@a,n\n'=1+1,-1\n' +2,\n\"\",2\n,3\n");
        assertThat(Run.of("export", db(), "My List", "-", "--raw", "--bom", "--format", "tsv")
                        .quietly())
                .isEqualTo("\uFEFF@a\tn\n=1+1\t-1\n\" +2\"\t\n\"\"\t2\n\t3\n");
    }

    @Test
    void aFailedExportLeavesTheOldFile() throws IOException {
        Path file = Files.writeString(directory.resolve("out.csv"), "old");
        sql("CREATE VIEW broken AS SELECT 1 / (50000 - n) AS x FROM generate_series(1, 50000) n");
        assertThat(Run.of("export", db(), "broken", file).err()).startsWith("ERROR 22012");
        assertThat(Run.of("export", db(), "brokn", file).err()).contains("42P01", "Perhaps you meant \"broken\"");
        assertThat(file).hasContent("old");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("db", "out.csv");
    }
}
