package io.thermocline.cli.csv;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CsvInputTest {
    private static List<CsvRow> rows(String text, char separator) throws IOException {
        List<CsvRow> rows = new ArrayList<>();
        try (CsvInput input = new CsvInput(new StringReader(text), "f", separator, true, 1)) {
            for (CsvRow row = input.next(); row != null; row = input.next()) {
                rows.add(row);
            }
        }
        return rows;
    }

    @Test
    void linesAreCountedAcrossEveryLineEndAndInsideQuotes() throws IOException {
        List<CsvRow> rows = rows("a,\"b\r\nc\",d\r\r,,\nx,\"y\rz\"\nq", ',');
        assertThat(rows)
                .map(CsvRow::fields)
                .containsExactly(List.of("a", "b\r\nc", "d"), List.of("x", "y\rz"), List.of("q"));
        assertThat(rows).map(CsvRow::line).containsExactly(1L, 5L, 7L);
        assertThat(rows.getFirst().lineOf(2)).isEqualTo(2);
    }

    @Test
    void aQuoteThatIsNeverClosedIsRefused() {
        assertThatThrownBy(() -> rows("a,b\n1,\"x\n2,y\n", ','))
                .hasMessage("f, line 2, column 2: this quote is never closed");
    }

    @Test
    void textAfterAClosingQuoteIsRefused() {
        assertThatThrownBy(() -> rows("a,b\n1,\"x\"y\n", ','))
                .hasMessage("f, line 2, column 2: text follows the closing quote");
    }

    @Test
    void tooManyFieldsAreRefused() {
        assertThatThrownBy(() -> rows("a,".repeat(CsvInput.MAX_FIELDS), ','))
                .hasMessageContaining("at most 16384 fields");
    }

    @Test
    void whatIsWrittenForImportIsReadBack() throws IOException {
        List<String> bits = List.of(
                "a", ",", ";", "\t", "\"", "\r", "\n", " ", "'", "=", "\\N", "#", "😀", "\uD83F\uDFFF", "\u00A0");
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            String[] values = new String[1 + random.nextInt(3)];
            Arrays.setAll(
                    values,
                    _ -> random.nextInt(4) == 0
                            ? null
                            : random.ints(random.nextInt(4), 0, bits.size())
                                    .mapToObj(bits::get)
                                    .collect(joining()));
            char separator = random.nextBoolean() ? ',' : '\t';
            StringWriter text = new StringWriter();
            CsvOutput.forImport(text, separator)
                    .write(Arrays.stream(values)
                            .map(value -> value == null ? null : Formulas.guard(value))
                            .toArray(String[]::new));

            CsvRow row = rows(text.toString(), separator).getFirst();
            String[] read = new String[row.size()];
            Arrays.setAll(
                    read,
                    i -> row.isQuoted(i)
                            ? Formulas.unguard(row.fields().get(i))
                            : Set.of("", CsvRow.NULL_MARK).contains(row.stripped(i))
                                    ? null
                                    : Formulas.unguard(row.stripped(i)));
            assertThat(read).as("round %d", round).isEqualTo(values);
        }
    }
}
