package io.thermocline.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.sql.SqlException;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextReaderTest {
    private final List<String> notes = new ArrayList<>();

    private String read(InputStream in, Charset given) throws IOException {
        return new TextReader(in, "f", given, notes::add).readAllAsString();
    }

    private String read(byte[] bytes) throws IOException {
        return read(new ByteArrayInputStream(bytes), null);
    }

    /** Hands out a byte at a time, as a slow pipe may. */
    private static InputStream trickle(byte[] bytes) {
        return new FilterInputStream(new ByteArrayInputStream(bytes)) {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                return super.read(target, offset, Math.min(length, 1));
            }

            @Override
            public int available() {
                return 0;
            }
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkNamesTheEncodingAndIsDropped(Charset encoding) throws IOException {
        String text = "a,é,日本,😀\n".repeat(3000);
        byte[] bytes = ("\uFEFF" + text).getBytes(encoding);
        assertThat(read(bytes)).isEqualTo(text);
        assertThat(read(trickle(bytes), null)).isEqualTo(text);
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void unicodeNeedsNoMark(Charset encoding) throws IOException {
        String text = "имя,город\nПётр,Москва \uFFFD\n";
        assertThat(read(text.getBytes(encoding))).isEqualTo(text);
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        windows-1252 | café
        windows-1252 | Zoë Müller, José, Bjørn, François, São Paulo, España, Straße, crème brûlée
        windows-1252 | 12 €, “quoted” – O’Neil… 5 µm, 20 °C, 3 m², £4, Acme™
        windows-1252 | ÉCOLE À PARIS
        windows-1252 | 5 €
            windows-1252 | Temp°C
            windows-1252 | Holý, José
        windows-1250 | Łódź, Wałęsa, Michał, Dvořák, Plzeň
        windows-1251 | Иван Петров, Москва, улица Ленина
        windows-1253 | Αθήνα, Θεσσαλονίκη, Γιώργος Παπαδόπουλος
        windows-31j  | 山田太郎, 東京都, さくら, カタカナ
        GBK          | 张伟, 北京市, 中华人民共和国
        x-windows-949| 김민준, 서울, 부산, 대구, 인천, 광주, 대전, 울산, 이서연
        x-MacRoman   | Zoë Müller, José, François
        IBM850       | Müller, Straße, Köln, José
        """)
    void aCodePageIsRecognisedAndNamed(Charset encoding, String words) throws IOException {
        String text = "name\n" + words + "\n";
        assertThat(read(text.getBytes(encoding))).isEqualTo(text);
        assertThat(read(trickle(text.getBytes(encoding)), null)).isEqualTo(text);
        assertThat(notes.getFirst()).contains(encoding.name(), "--encoding");
    }

    @Test
    void theFirstAccentMayComeVeryLate() throws IOException {
        String text = "plain\n".repeat(200_000) + "Müller";
        assertThat(read(text.getBytes(Charset.forName("windows-1252")))).isEqualTo(text);
    }

    @Test
    void anEncodingInDoubtIsAskedFor() throws IOException {
        byte[] bytes = "name\nYılmaz\n".getBytes(Charset.forName("windows-1254"));
        assertThatThrownBy(() -> read(bytes)).isInstanceOfSatisfying(SqlException.class, error -> {
            assertThat(error).hasMessageContaining("line 2");
            assertThat(error.detail()).contains("windows-1254 (\"Yılmaz\")");
            assertThat(error.hint()).contains("--encoding");
        });
        assertThat(read(new ByteArrayInputStream(bytes), Charset.forName("windows-1254")))
                .contains("Yılmaz");
    }

    @Test
    void damagedUtf8IsRefusedAtItsLine() {
        byte[] bytes = "é\r\nü\r\nx?\r\n".getBytes(UTF_8);
        bytes[9] = (byte) 0xE9;
        assertThatThrownBy(() -> read(bytes)).hasMessage("f, line 3: byte 0xe9 is not valid UTF-8");
    }

    @Test
    void aCharacterThatIsCutOffIsRefused() {
        byte[] bytes = "é\né".getBytes(UTF_8);
        assertThatThrownBy(() -> read(Arrays.copyOf(bytes, bytes.length - 1))).hasMessageContaining("line 2");
    }

    @Test
    void aMarkThatContradictsTheUserIsRefused() {
        assertThatThrownBy(() -> read(new ByteArrayInputStream("\uFEFFa".getBytes(UTF_8)), StandardCharsets.ISO_8859_1))
                .hasMessageContaining("the byte-order mark says UTF-8");
    }

    @Test
    void aWorkbookIsNamedForWhatItIs() {
        assertThatThrownBy(() -> read("PK\003\004 and so on".getBytes(UTF_8))).hasMessageContaining("workbook");
    }

    @Test
    void shortInputIsReadWhole() throws IOException {
        assertThat(read(new byte[0])).isEmpty();
        assertThat(read("é".getBytes(UTF_8))).isEqualTo("é");
        assertThat(read("caf\u00E9".getBytes(StandardCharsets.ISO_8859_1))).isEqualTo("café");
    }
}
