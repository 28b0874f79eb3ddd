package io.thermocline.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.session.Column;
import io.thermocline.sql.type.SqlType;
import java.io.IOException;
import java.io.StringWriter;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrinterTest {
    private final StringWriter out = new StringWriter();

    private Printer printer(OutputFormat format, Object... namesAndTypes) {
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < namesAndTypes.length; i += 2) {
            columns.add(new Column((String) namesAndTypes[i], (SqlType) namesAndTypes[i + 1], null, null));
        }
        return format.printer(columns, ZoneOffset.UTC, out);
    }

    private String sample(OutputFormat format) throws IOException {
        Printer printer = printer(format, "n", SqlType.INTEGER, "name", SqlType.TEXT, "ok", SqlType.BOOLEAN);
        printer.row(new Object[] {1L, "日本語", true});
        printer.row(new Object[] {200L, "a,\"b\"\n=c\033", null});
        printer.row(new Object[] {null, "", false});
        printer.end();
        return out.toString();
    }

    @Test
    void aTableIsAlignedAsATerminalShowsIt() throws IOException {
        assertThat(sample(OutputFormat.TABLE)).isEqualTo("""
              n  |  name  | ok
            -----+--------+----
               1 | 日本語 | t
             200 | a,"b" +|
                 | =c\\x1B |
                 |        | f
            """);
    }

    @Test
    void csvTellsNullFromTheEmptyString() throws IOException {
        assertThat(sample(OutputFormat.CSV)).isEqualTo("n,name,ok\n1,日本語,t\n200,\"a,\"\"b\"\"\n=c\033\",\n,\"\",f\n");
    }

    @Test
    void jsonHasAnObjectForEachRow() throws IOException {
        assertThat(sample(OutputFormat.JSON)).isEqualTo("""
            [{"n": 1, "name": "日本語", "ok": true},
             {"n": 200, "name": "a,\\"b\\"\\n=c\\u001b", "ok": null},
             {"n": null, "name": "", "ok": false}]
            """);
    }

    @Test
    void jsonKeepsStructureAndEveryColumn() throws IOException {
        Printer printer = printer(
                OutputFormat.JSON,
                "a",
                SqlType.DOUBLE,
                "a",
                SqlType.JSON,
                "a",
                SqlType.arrayOf(SqlType.INTEGER),
                "a_2",
                SqlType.DATE);
        printer.row(new Object[] {Double.NaN, "{\n\"k\":1}", Arrays.asList(1L, null), LocalDate.of(2026, 3, 4)});
        printer.end();
        assertThat(out.toString()).isEqualTo("""
            [{"a": "NaN", "a_3": { "k":1}, "a_4": [1, null], "a_2": "2026-03-04"}]
            """);
    }

    @ParameterizedTest
    @CsvSource({"TABLE, ' n\n---\n'", "CSV, 'n\n'", "JSON, '[]\n'"})
    void anEmptyResultIsStillWellFormed(OutputFormat format, String expected) throws IOException {
        printer(format, "n", SqlType.INTEGER).end();
        assertThat(out.toString()).isEqualTo(expected);
    }

    @Test
    void aTableIsPrintedBeforeItsEnd() throws IOException {
        Printer printer = printer(OutputFormat.TABLE, "n", SqlType.INTEGER);
        for (long n = 0; n <= TablePrinter.BATCH_ROWS; n++) {
            printer.row(new Object[] {n});
        }
        assertThat(out.toString()).hasLineCount(2 + TablePrinter.BATCH_ROWS);
    }
}
