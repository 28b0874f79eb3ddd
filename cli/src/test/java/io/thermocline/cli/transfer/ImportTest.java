package io.thermocline.cli.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.thermocline.cli.ErrorText;
import io.thermocline.cli.Progress;
import io.thermocline.cli.Streams;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.type.TextForm;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Imports into one open database, since opening one for each file would take most of the time. */
class ImportTest {
    private static final String CLEAN = """
        id,full_name,zip,amount,placed,paid,note
        1,Zoë Müller,00123,1234.50,2026-03-14,true,"tea, green
        no milk"
        2,José,90210,-7.25,2026-04-02,false,
        """;
    private static final String CLEAN_ROWS = """
        1|Zoë Müller|00123|1234.50|2026-03-14|t|tea, green
        no milk
        2|José|90210|-7.25|2026-04-02|f|NULL\
        """;
    private static final String CLEAN_COLUMNS =
            "id bigint, full_name text, zip text, amount numeric, placed date, paid boolean, note text";

    private static SqlDatabase database;
    private final StringWriter notes = new StringWriter();

    @BeforeAll
    static void open(@TempDir Path directory) {
        database = SqlDatabase.open(directory, 32 << 20);
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @BeforeEach
    void dropTheTable() {
        sql("DROP TABLE IF EXISTS t");
    }

    private static String sql(String statement) {
        try (Session session = database.connect();
                Result result = session.execute(statement)) {
            List<String> rows = new ArrayList<>();
            while (result.hasRows() && result.next()) {
                rows.add(IntStream.range(0, result.columns().size())
                        .mapToObj(i -> result.get(i) == null
                                ? "NULL"
                                : TextForm.format(result.columns().get(i).type(), result.get(i), ZoneOffset.UTC))
                        .collect(joining("|")));
            }
            return String.join("\n", rows);
        }
    }

    private String load(String file, String... arguments) throws IOException {
        return load(file.getBytes(UTF_8), arguments);
    }

    private String load(byte[] file, String... arguments) throws IOException {
        ImportOptions options = new ImportOptions();
        new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(arguments);
        Streams streams =
                new Streams(new ByteArrayInputStream(file), Writer.nullWriter(), new PrintWriter(notes), _ -> false);
        try (Progress progress = Progress.on(streams);
                SourceFile source = SourceFile.open(Streams.STANDARD, streams, options.encoding, progress);
                Session session = database.connect()) {
            return new Importer(session, source, options, progress).importInto("t");
        }
    }

    private String refusal(String file, String... arguments) {
        return ErrorText.of((SqlException) catchThrowable(() -> load(file, arguments)));
    }

    /** In the tables of cases, a slash between spaces is a line end. */
    private static String lines(String text) {
        return text.replace(" / ", "\n");
    }

    private static Arguments saved(String how, String text, String encoding) {
        return Arguments.of(Named.of(how, text.getBytes(Charset.forName(encoding))));
    }

    private static Arguments changed(String how, String... replacements) {
        String text = CLEAN;
        for (int i = 0; i < replacements.length; i += 2) {
            assertThat(text).contains(replacements[i]);
            text = text.replace(replacements[i], replacements[i + 1]);
        }
        return saved(how, text, "UTF-8");
    }

    static Stream<Arguments> savedFiles() {
        return Stream.of(
                changed("clean"),
                saved("byte-order mark", "\uFEFF" + CLEAN, "UTF-8"),
                saved(
                        "Excel's Unicode text",
                        "\uFEFF" + CLEAN.replaceAll(",(?! )", "\t").replace("\n", "\r\n"),
                        "UTF-16LE"),
                saved("Windows code page", CLEAN, "windows-1252"),
                saved("no last line end", CLEAN.strip(), "UTF-8"),
                saved("title", "Orders of March\n\n" + CLEAN, "UTF-8"),
                saved("padded title", "Orders,,,,,,\n,,,,,,\n" + CLEAN + ",,,,,,\n\n", "UTF-8"),
                saved("sep line", "sep=,\n" + CLEAN, "UTF-8"),
                saved("code fence", "```csv\n" + CLEAN + "```\n", "UTF-8"),
                saved("quotes everywhere", """
                    "id","full_name","zip","amount","placed","paid","note"
                    "1","Zoë Müller","00123","1234.50","2026-03-14","true","tea, green
                    no milk"
                    "","","","","","",""
                    "2","José","90210","-7.25","2026-04-02","false",""
                    """, "UTF-8"),
                changed("CR LF", "\n", "\r\n"),
                changed("CR", "\n", "\r"),
                changed("empty rows", "\n2,", "\n\n  \n,,,,,,\n2,"),
                changed("header case and spaces", "id,full_name,zip", " ID ,Full Name,Zip "),
                changed("spaces after commas", ",", ", ", "tea,  ", "tea, "),
                changed("separators at the end", "note\n", "note,\n", "milk\"", "milk\",", "false,", "false,,"),
                changed("thousands", "1234.50", "\"1,234.50\""),
                changed(
                        "German",
                        ",",
                        ";",
                        "tea;",
                        "tea,",
                        "1234.50",
                        "1.234,50",
                        "7.25",
                        "7,25",
                        "2026-03-14",
                        "14.03.2026",
                        "2026-04-02",
                        "02.04.2026"),
                changed(
                        "French",
                        ",",
                        ";",
                        "tea;",
                        "tea,",
                        "1234.50",
                        "1\u202F234,50",
                        "7.25",
                        "7,25",
                        "2026-03-14",
                        "14/03/2026",
                        "2026-04-02",
                        "02/04/2026"),
                changed(
                        "American",
                        "1234.50",
                        "\"$1,234.50\"",
                        "-7.25",
                        "($7.25)",
                        "2026-03-14",
                        "3/14/26",
                        "2026-04-02",
                        "4/2/26",
                        "true",
                        "TRUE"),
                changed("month names", "2026-03-14", "14-Mar-26", "2026-04-02", "\"April 2, 2026\""));
    }

    @ParameterizedTest
    @MethodSource("savedFiles")
    void aFileAsPeopleSaveItGivesTheSameTableAndRows(byte[] file) throws IOException {
        assertThat(load(file)).isEqualTo("Imported 2 rows into the new table t (" + CLEAN_COLUMNS + ").");
        assertThat(sql("SELECT * FROM t ORDER BY id")).isEqualTo(CLEAN_ROWS);
        sql("DELETE FROM t");
        assertThat(load(file)).isEqualTo("Imported 2 rows into t.");
        assertThat(sql("SELECT * FROM t ORDER BY id")).isEqualTo(CLEAN_ROWS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        1 / -2                                | bigint    | 1 / -2
        1 / 9223372036854775808               | numeric   | 1 / 9223372036854775808
        1 / 2.50 / 1.5E+3                     | numeric   | 1 / 2.50 / 1500
        1e+300 / NaN                          | double precision | 1e+300 / NaN
        1.234 / 2.500                         | numeric   | 1.234 / 2.500
        "1,234" / 12                          | bigint    | 1234 / 12
        1 / 00123                             | text      | 1 / 00123
        +4930123456                           | text      | +4930123456
        192.168.100.200                       | text      | 192.168.100.200
        555 123 456                           | text      | 555 123 456
        12E3                                  | text      | 12E3
        1.2.10                                | text      | 1.2.10
        1.5 / "2,5"                           | text      | 1.5 / 2,5
        $5 / €5                               | text      | $5 / €5
        Nan                                   | text      | Nan
        f / f                                 | text      | f / f
        t / f                                 | boolean   | t / f
        3:16                                  | text      | 3:16
        09:30 / 5:15 p.m.                     | time      | 09:30:00 / 17:15:00
        03.04.2026                            | date      | 2026-04-03
        01/01/2026                            | date      | 2026-01-01
        2026-03-04 / 2026-02-30               | text      | 2026-03-04 / 2026-02-30
        2026-03-04 / 3/14/2026 5:15 PM        | timestamp | 2026-03-04 00:00:00 / 2026-03-14 17:15:00
        2026-03-04T10:00:00+01:00             | timestamp with time zone | 2026-03-04 09:00:00+00
        a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11  | uuid      | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
        """)
    void aNewColumnGetsTheTypeThatLosesNothing(String values, String type, String stored) throws IOException {
        assertThat(load("v\n" + lines(values))).endsWith("(v " + type + ").");
        assertThat(sql("SELECT * FROM t")).isEqualTo(lines(stored));
    }

    @Test
    void theLastRowCanStillChangeTheType() throws IOException {
        assertThat(load("v\n" + "1\n".repeat(3000) + "n/a\n")).contains("3,001 rows", "(v text)");
        assertThat(notes.toString()).contains("\"n/a\" on line 3002 is not a number", "--null");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
        a int, b text            @ b,a / x,1                 @                  @ 1|x
        a int, b int default 7   @ a / 1                     @                  @ 1|7
        a text, b text           @ a,b / "",                 @                  @ |NULL
        a int, b text            @ a,b / ""," x "            @                  @ `NULL| x `
        "Ab" int, ab int         @ ab,Ab / 1,2               @                  @ 2|1
        a int, b int             @ a,b / 12.0,1.2E+3         @                  @ 12|1200
        a int, b text            @ a;b / 1.234;x             @                  @ 1234|x
        a numeric, b numeric     @ a;b / 1.234;2,5           @                  @ 1234|2.5
        a numeric, b text        @ a;b / 1.234;2,5           @ --decimal=point  @ 1.234|2,5
        a date, b date           @ a,b / 3/4/2026,25/4/2026  @                  @ 2026-04-03|2026-04-25
        a date                   @ a / 03/04/2026            @ --date-order=mdy @ 2026-03-04
        a date                   @ a / 26/03/04              @ --date-order=ymd @ 2026-03-04
        a date                   @ a / 14/3/2026 00:00       @                  @ 2026-03-14
        a boolean, b boolean     @ a,b / WAHR,no             @                  @ t|f
        a int, b text            @ a,b / n/a,"n/a"           @ --null=n/a       @ NULL|n/a
        a int                    @ a,Remarks / 1,x           @ --ignore=remarks @ 1
        a int, b text            @ 1,x                       @ --header=0       @ 1|x
        a int                    @ "a" b / a / 1             @ --header=2       @ 1
        a int, b text            @ a:b / 1:x,y               @ --separator=:    @ 1|x,y
        a int, b text            @ a,b / 1,"Up" is a film    @ --no-quotes      @ 1|"Up" is a film
        a text, b text           @ a,b / '=1,'x              @                  @ =1|'x
        a text, b text           @ a,b / '=1, x              @ --raw            @ '=1| x
        """)
    void anExistingTableTakesItsColumnsByName(String columns, String file, String option, String row)
            throws IOException {
        sql("CREATE TABLE t (" + columns + ")");
        load(lines(file), Stream.ofNullable(option).toArray(String[]::new));
        assertThat(sql("SELECT * FROM t")).isEqualTo(row);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
        a int, b int        @ a,b / 1,2 / 3,x              @ 22P02 @ line 3, column 2 (b)  @ integer: "x"
        a text, b int       @ a,b / "x / y",z              @ 22P02 @ line 3, column 2 (b)  @ "z"
        a int               @ a / 1 / 1.5                  @ 22P02 @ line 3, column 1 (a)  @ "1.5"
        a int               @ a / 1 / #DIV/0!              @ 22P02 @ line 3                @ --null '#DIV/0!'
        a smallint          @ a / 1 / 40000                @ 22003 @ line 3, column 1 (a)  @ out of range
        a varchar(2)        @ a / x / xyz                  @ 22001 @ line 3, column 1 (a)  @ too long
        a numeric, b int    @ a;b / 1.234;1                @ 22P02 @ line 2, column 1 (a)  @ --decimal comma
        a int, b int        @ a,b / 1.000,1                @ 22P02 @ 1.000 or 1000         @ --decimal
        a numeric           @ a / 1.5 / "2,5"              @ 22P02 @ line 3                @ "1.5" on line 2
        a numeric           @ a / $1 / €2                  @ 22P02 @ line 3                @ amounts are in $
        a date              @ a / 03/04/2026 / 05/06/2026  @ 22007 @ 2026-04-03 or 2026-03-04 @ --date-order dmy
        a date              @ a / 26-03-14                 @ 22007 @ ambiguous             @ --date-order ymd
        a date              @ a / 13/01/2026 / 01/13/2026  @ 22007 @ line 3                @ on line 2
        a date              @ a / 2026-02-30               @ 22008 @ line 2                @ out of range
        a date              @ a / 46095                    @ 22007 @ line 2                @ count of days
        a date              @ a / 2026-03-04 09:30         @ 22007 @ line 2                @ lose the time
        a int, b int        @ a,b / 1,2 / 3                @ 22P04 @ line 3                @ has 1 field,
        a int, b int        @ a,b / 1,2 / 3,4,5            @ 22P04 @ line 3                @ has 3 fields
        a int, b text       @ a,b / 1,x / 2,"y             @ 22P04 @ line 3, column 2      @ never closed
        a int, name text    @ a,nmae / 1,x                 @ 42703 @ Perhaps you meant "name" @ --ignore "nmae"
        a int               @ ,a / 0,1                     @ 42703 @ no heading            @ --ignore "column1"
        a int               @ a,A / 1,2                    @ 42701 @ line 1, column 2 (A)  @ repeats
        a int primary key   @ a / 1 / 2 / 1                @ 23505 @ line 4, column 1 (a)  @ (a)=(1)
        a int, b int not null @ a,b / 1,2 / 3,             @ 23502 @ line 3, column 2 (b)  @ null value
        a int, b int not null @ a / 1                      @ 23502 @ line 2                @ has no column "b"
        a int check (a > 0) @ a / 1 / 0                    @ 23514 @ line 3, column 1 (a)  @ t_a_check
        a int primary key, b int references t @ a,b / 1,2 / 3,9 / 2,1 @ 23503 @ line 3, column 2 (b) @ (b)=(9)
        """)
    void aBadFileIsRefusedWithItsPlaceAndLoadsNothing(
            String columns, String file, String state, String place, String cause) {
        sql("CREATE TABLE t (" + columns + ")");
        assertThat(refusal(lines(file))).startsWith("ERROR " + state).contains(place, cause);
        assertThat(sql("SELECT count(*) FROM t")).isEqualTo("0");
    }

    @Test
    void optionsThatDoNotFitTheFileAreRefused() {
        sql("CREATE TABLE t (a int)");
        assertThat(refusal("a,note\n1,x\n", "--ignore=nite")).contains("no column \"nite\" to ignore", "\"note\"");
        assertThat(refusal("a\n1\n", "--ignore=a")).contains("is left to import");
        assertThat(refusal("1,2\n", "--header=0")).contains("has 2 columns, but table \"t\" has 1");
        assertThat(refusal("a\n1\n", "--header=9")).contains("is empty from line 9");
    }

    @Test
    void aFailedImportLeavesNoNewTable() {
        assertThat(refusal("a,b\n1,x\n2,y\0z\n")).contains("22021", "line 3, column 2");
        assertThatThrownBy(() -> sql("TABLE t")).hasMessageContaining("does not exist");
    }

    @Test
    void aRowMayReferToALaterOne() throws IOException {
        sql("CREATE TABLE t (id int PRIMARY KEY, boss int REFERENCES t, name varchar(5))");
        assertThat(load("id,boss,name\n1,2,a\n2,3,b\n3,,c\n4,5,d\n5,4,e\n")).contains("5 rows");
        assertThat(sql("SELECT string_agg(name, '' ORDER BY id) FROM t")).isEqualTo("abcde");
    }

    @ParameterizedTest
    @ValueSource(strings = {"serial", "int GENERATED ALWAYS AS IDENTITY"})
    void aGeneratedColumnKeepsTheFilesNumbersAndGoesOnAfterThem(String type) throws IOException {
        sql("CREATE TABLE t (id " + type + " PRIMARY KEY, v text)");
        load("id,v\n1,a\n7,b\n");
        load("v\nc\n");
        load("id,v\n2,d\n");
        load("v\ne\n");
        assertThat(sql("SELECT id FROM t ORDER BY v")).isEqualTo("1\n7\n8\n2\n9");
    }

    @Test
    void headingsBecomeNamesAndNeverSql() throws IOException {
        assertThat(load(",Order,Unit Price ($),\"x\"\"); DROP TABLE t; --\",C,C#,%\n1,2,3,4,5,6,7\n")
                        .replace(" bigint", ""))
                .endsWith("(column1, \"order\", unit_price, x_drop_table_t, \"C\", \"C#\", \"%\").");
    }

    @Test
    void aHeaderAloneMakesAnEmptyTable() throws IOException {
        assertThat(load("a,b\n")).isEqualTo("Imported 0 rows into the new table t (a text, b text).");
    }

    @Test
    void whatIsSkippedOrSuspectIsPointedOut() throws IOException {
        load("Stock\nitem,n\ntea,1\nTotal,1\n");
        assertThat(notes.toString())
                .hasLineCount(2)
                .contains("\"Stock\" above it is skipped", "line 4 looks like a row of totals");
    }
}
