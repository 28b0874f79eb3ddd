package io.thermocline.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cli.Streams;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types at the real line editor, on a terminal made of streams. */
class PromptTest {
    private static final String UP = "\020";

    private static SqlDatabase database;

    @TempDir
    Path directory;

    private final StringWriter err = new StringWriter();
    private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
    private Terminal terminal;

    @BeforeAll
    static void open(@TempDir Path directory) {
        database = SqlDatabase.open(directory, 32 << 20);
        try (Session session = database.connect()) {
            session.execute("CREATE TABLE albums (album_id int, title text)").close();
            session.execute("CREATE TABLE \"Play List\" (\"Tempo\" int)").close();
        }
    }

    @AfterAll
    static void close() {
        database.close();
    }

    private String type(String keys) throws IOException {
        return type(keys, new StringWriter());
    }

    private String type(String keys, Writer out) throws IOException {
        terminal = new DumbTerminal("test", "xterm", new ByteArrayInputStream(keys.getBytes(UTF_8)), screen, UTF_8);

        try (Session session = database.connect()) {
            Streams streams = new Streams(InputStream.nullInputStream(), out, new PrintWriter(err), _ -> true);
            Path history = Prompt.historyFile(Map.of("HOME", directory.toString()));
            new Prompt(terminal, session, new Interpreter(session, streams, OutputFormat.CSV, null, true), history)
                    .run();
        } finally {
            terminal.close();
        }
        return out.toString().replaceAll("Time: [\\d.]+ ms\n", "(time)\n");
    }

    @Test
    void aStatementRunsAtItsSemicolonAndAnErrorDoesNotEndTheShell() throws IOException {
        assertThat(type("\rselect 'a;\r!! \\b'\r as x;\rselec;\rbegin;\rdelete from albums;\rexit\rselect 2;\r"))
                .isEqualTo("x\n\"a;\n!! \\b\"\n(time)\nBEGIN\n(time)\nDELETE 0\n(time)\n");
        assertThat(err.toString()).startsWith("ERROR 42601");
    }

    @Test
    void historyOutlivesTheShellAndIsPrivate() throws IOException {
        String first = type("select 'a  b'\r as x;\r");
        assertThat(type(UP + "\r")).isEqualTo(first).contains("a  b");
        assertThat(Files.getPosixFilePermissions(directory.resolve(".thermocline_history")))
                .hasSize(2);
    }

    @Test
    void thePromptShowsAnOpenTransactionEvenOnATerminalWithoutASize() throws IOException {
        type("begin;\r");
        assertThat(screen.toString(UTF_8)).containsSubsequence("thermocline> ", "thermocline*> ");
    }

    @Test
    void tabCompletesAWord() throws IOException {
        assertThat(type("sel\t* from pla\t;\r")).isEqualTo("Tempo\n(time)\n");
    }

    @Test
    void aSecondTabPicksTheFirstOfSeveralWords() throws IOException {
        assertThat(type("select * from albums order by \t\t;\r")).isEqualTo("album_id,title\n(time)\n");
    }

    @Test
    void tabInAStringIsATab() throws IOException {
        assertThat(type("select 'a\tb' as x;\r")).isEqualTo("x\na\tb\n(time)\n");
    }

    @Test
    void anUnfinishedStatementCanBeQuit() throws IOException {
        assertThat(type("select 1\r\\q\r;\rselect 2;\r")).isEmpty();
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void aDumbTerminalGetsPromptsToo() throws IOException {
        StringWriter out = new StringWriter();
        byte[] keys = "\\timing off\nbegin\n;\n".getBytes(UTF_8);
        Streams streams = new Streams(new ByteArrayInputStream(keys), out, new PrintWriter(err), _ -> true);
        try (Session session = database.connect()) {
            new PlainPrompt(streams, session, new Interpreter(session, streams, OutputFormat.CSV, null, true)).run();
        }
        assertThat(out.toString())
                .isEqualTo("thermocline> Timing is off.\nthermocline>           -> BEGIN\nthermocline*> ");
    }

    @Test
    void anInterruptCancelsOnlyTheRunningStatement() throws IOException {
        Writer interrupting = new StringWriter() {
            @Override
            public void write(String text, int offset, int length) {
                super.write(text, offset, length);
                if (text.equals("1000")) {
                    terminal.raise(Terminal.Signal.INT);
                }
            }
        };
        assertThat(type(
                        "select * from generate_series(1, 1000000000000); select 'skipped';\rselect 'next';\r",
                        interrupting))
                .doesNotContain("skipped")
                .endsWith("next\n(time)\n");
        assertThat(err.toString()).startsWith("\nERROR 57014");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        se^                                    | select set
        select 1; INS^                         | INSERT
        select * from a^                       | albums
        select * from "P^                      | "Play List" pg_catalog. public.
        select * from public.a^                | public.albums
        select ^ from albums                   | album_id title
        select t^ from albums, "Play List"     | "Tempo" title
        select a.^ from public.albums as a     | a.album_id a.title
        select * from albums whe^              | when where
        \\t^                                   | \\timing
        \\d al^                                | albums
        select 'al^                            |
        """)
    void completionOffersWhatFitsThePlace(String text, String expected) {
        try (Session session = database.connect()) {
            List<String> offered = new Completion(session.dictionary(), session.searchPath())
                    .candidates(text.replace("^", ""), text.indexOf('^'));
            assertThat(String.join(" ", offered)).isEqualTo(expected == null ? "" : expected);
        }
    }
}
