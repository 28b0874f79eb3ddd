package io.thermocline.cli.spelling;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.text.NumberFormat;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        12           | 12        | 12
        -1.5         | -1.5      |
        1,5          |           | 1.5
        1,234        | 1234      | 1.234
        1.234        | 1.234     | 1234
        0,123        |           | 0.123
        1234,567     |           | 1234.567
        1,234,567.80 | 1234567.80|
        1.234.567,8  |           | 1234567.8
        1 234,5      |           | 1234.5
        1'234.50     | 1234.50   |
        12,34,567    | 1234567   |
        .5           | .5        |
        1.5E+03      | 1.5E+03   |
        −7.25        | -7.25     |
        (7.25)       | -7.25     |
        7,25-        |           | -7.25
        $-1,000.00   | -1000.00  |
        12,50 €      |           | 12.50
        １２.５      | 12.5      |
        1,23,4       |           |
        1.2.3        |           |
        1,234.567,8  |           |
        --1          |           |
        (1           |           |
        12%          |           |
        12 kg        |           |
        -            |           |
        """)
    void aNumberIsReadUnderEachDecimalMark(String text, String withPoint, String withComma) {
        NumberSpelling number = NumberSpelling.of(text);
        assertThat(number == null ? null : number.plain(DecimalMark.POINT)).isEqualTo(withPoint);
        assertThat(number == null ? null : number.plain(DecimalMark.COMMA)).isEqualTo(withComma);
    }

    @ParameterizedTest
    @CsvSource({
        "en-US, POINT",
        "de-DE, COMMA",
        "fr-FR, COMMA",
        "de-CH, POINT",
        "sv-SE, COMMA",
        "pt-BR, COMMA",
        "en-IN, POINT"
    })
    void numbersAreReadAsJavaWritesThemForALocale(String locale, DecimalMark mark) {
        Random random = new Random(2);
        NumberFormat format = NumberFormat.getInstance(Locale.forLanguageTag(locale));
        for (int i = 0; i < 500; i++) {
            BigDecimal value = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(4));
            assertThat(new BigDecimal(NumberSpelling.of(format.format(value)).plain(mark)))
                    .isEqualByComparingTo(value);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2026-03-04                 | 2026-03-04 | 2026-03-04 |
        2026/3/4 9:30              | 2026-03-04 | 2026-03-04 | 9:30
        2026-03-04T09:30:00Z       | 2026-03-04 | 2026-03-04 | 09:30:00Z
        03/04/2026                 | 2026-04-03 | 2026-03-04 |
        3/14/26, 9:30 PM           |            | 2026-03-14 | 9:30 PM
        31.01.99                   | 1999-01-31 |            |
        4. 3. 2026                 | 2026-03-04 | 2026-04-03 |
        4 Mar 2026                 | 2026-03-04 | 2026-03-04 |
        04-MAR-26                  | 2026-03-04 | 2026-03-04 |
        04MAR2026                  | 2026-03-04 | 2026-03-04 |
        Wednesday, March 4th, 2026 | 2026-03-04 | 2026-03-04 |
        Sept. 4, 2026 at 9:30      | 2026-09-04 | 2026-09-04 | 9:30
        4. März 2026               | 2026-03-04 | 2026-03-04 |
        4 de marzo de 2026         | 2026-03-04 | 2026-03-04 |
        1er août 2026              | 2026-08-01 | 2026-08-01 |
        2026年3月4日               | 2026-03-04 | 2026-03-04 |
        2026-02-30                 |            |            |
        """)
    void aDateIsReadInEachOrder(String text, LocalDate dayFirst, LocalDate monthFirst, String time) {
        DateSpelling date = DateSpelling.of(text);
        assertThat(date.date(DateOrder.DMY)).isEqualTo(dayFirst);
        assertThat(date.date(DateOrder.MDY)).isEqualTo(monthFirst);
        assertThat(date.time()).isEqualTo(time == null ? "" : time);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4 Main 2026", "2026", "3/4", "555-123-4567", "10.0.0.1", "May"})
    void otherTextIsNoDate(String text) {
        assertThat(DateSpelling.of(text)).isNull();
    }
}
