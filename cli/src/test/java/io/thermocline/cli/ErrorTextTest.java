package io.thermocline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.ScriptReader.Piece;
import java.util.List;
import org.junit.jupiter.api.Test;

class ErrorTextTest {
    private static String shown(String sql, int firstLine, int position) {
        return ErrorText.of(new SqlException(SqlState.SYNTAX_ERROR, "bad").at(position), new Piece(sql, firstLine, 1));
    }

    @Test
    void anErrorHasItsStateItsPlaceAndItsAdvice() {
        SqlException error = new SqlException(SqlState.UNDEFINED_COLUMN, "no x")
                .at(14)
                .withDetail("Why.")
                .withHint("Try.");
        assertThat(ErrorText.of(error, new Piece("select a,\r\n\tb,x\nfrom t", 10, 1)))
                .isEqualTo("""
                    ERROR 42703: no x
                    LINE 11:  b,x
                                ^
                    Detail: Why.
                    Hint: Try.
                    """);
    }

    @Test
    void theCaretAllowsForWideCharacters() {
        assertThat(shown("'日本' x", 1, 5)).endsWith("LINE 1: '日本' x\n" + " ".repeat(15) + "^\n");
    }

    @Test
    void theCaretMayStandPastTheEnd() {
        assertThat(shown("select 1 +", 1, 10)).endsWith("LINE 1: select 1 +\n" + " ".repeat(18) + "^\n");
    }

    @Test
    void aLongLineIsCutAroundTheCaret() {
        List<String> lines = shown("a".repeat(5000) + "X" + "b".repeat(5000), 1, 5000)
                .lines()
                .toList();
        assertThat(lines.get(1)).hasSizeLessThan(120).startsWith("LINE 1: ...a").endsWith("b...");
        assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf('X'));
    }

    @Test
    void aCharacterThatOnlyLooksLikeASpaceOrAQuoteIsNamed() {
        assertThat(shown("select\u00A01", 1, 0)).contains("Hint: The text has U+00A0, no-break space.");
        assertThat(shown("select ‘a’", 1, 7)).contains("U+2018");
        assertThat(shown("selec '‘a’'", 1, 0)).doesNotContain("Hint");
    }

    @Test
    void aValueInAMessageCannotDriveTheTerminal() {
        assertThat(ErrorText.of(new SqlException(SqlState.DATA_EXCEPTION, "\033[2J")))
                .isEqualTo("ERROR 22000: \\x1B[2J\n");
    }
}
