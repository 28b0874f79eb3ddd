package io.thermocline.cli.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnifferTest {
    private static Layout layout(String lines, String... known) throws IOException {
        return new Sniffer("f", new Sniffer.Given(null, null, true), Set.of(known)::contains)
                .layoutOf(new StringReader(lines.replace('/', '\n').replace('>', '\t')));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " @ ", quoteCharacter = '`', textBlock = """
        a,b/1,2                                  @ , @ 1
        a;b/1,5;2,5/3,5;4,5                      @ ; @ 1
        a>b/x, y>2                               @ > @ 1
        a|b/1|2                                  @ | @ 1
        "a";"b"/"1,2";"x"                        @ ; @ 1
        id,v/1,a;b;c/2,d;e;f                     @ , @ 1
        id,v/1,a|b/2,c|d,oops/3,e|f              @ , @ 1
        name;price, net/tea;1,5/jam;2,5          @ ; @ 1
        name/Ann/Bob                             @ , @ 1
        amount/1,5/2,5                           @ ; @ 1
        name/"Lee, Ann"/"Roe; Bob"               @ , @ 1
        sep=;/a,x;b/1;2                          @ ; @ 2
        //a,b/1,2                                @ , @ 3
        Report/a,b/1,2                           @ , @ 2
        Report//a,b/x,y                          @ , @ 3
        Report,,/,,/a,b,c/1,2,3                  @ , @ 3
        Report,/a,b/x,y                          @ , @ 2
        Report, March/a;b/1,5;x/2,5;y            @ ; @ 2
        Report, March/a,b,c/1,2,3                @ , @ 2
        Report, March, final/a,b/1,2             @ , @ 2
        Report, March//a,b/1,2/3,4               @ , @ 3
        Source:,shop/Date:,2026-01-02/a,b/1,2    @ , @ 3
        `# made today/# by me/a,b/1,2`           @ , @ 3
        Who,,What,/a,b,c,d/1,2,3,4               @ , @ 2
        Sales/name,2025,2026/tea,1,2             @ , @ 2
        Report//amount/1/2                       @ , @ 3
        Report/a,b                               @ , @ 2
        ,a/0,x/1,y                               @ , @ 1
        a,b,/1,2,/3,4,                           @ , @ 1
        a,b/1,2,/3,4,                            @ , @ 1
        a,b,/1,2,3/4,5,6                         @ , @ 1
        a,b/1,2,3/4,5,6                          @ , @ 1
        a,b/x,y,z/u,v,w                          @ , @ 1
        a,b,c/1,2/3,4                            @ , @ 1
        a,b,c/x,y/u,v                            @ , @ 1
        a,b//x,y//1,2                             @ , @ 1
        a,b,c/x,,/y,,                            @ , @ 1
        """)
    void theSeparatorAndTheHeaderAreFound(String lines, char separator, int headerLine) throws IOException {
        Layout layout = layout(lines);
        assertThat(layout.separator()).isEqualTo(separator == '>' ? '\t' : separator);
        assertThat(layout.first().line()).isEqualTo(headerLine);
    }

    @Test
    void aTablesNamesFindTheHeaderBelowAnything() throws IOException {
        assertThat(layout("Staff,March/name,city/Ann,Rome", "name", "city")
                        .first()
                        .line())
                .isEqualTo(2);
        assertThat(layout("name,city/name,city", "name", "city").first().line()).isEqualTo(1);
        assertThat(layout("nme,cty/name,Rome", "name", "city").first().line()).isEqualTo(1);
    }

    @Test
    void aFileThatStartsWithDataIsRefused() {
        assertThatThrownBy(() -> layout("1,Ann/2,Bob")).hasMessageContaining("looks like data");
    }

    @Test
    void anEmptyFileIsRefused() {
        assertThatThrownBy(() -> layout("/ /")).hasMessage("f is empty");
    }
}
