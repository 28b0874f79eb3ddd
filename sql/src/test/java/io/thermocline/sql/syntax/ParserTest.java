package io.thermocline.sql.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.sql.SqlException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ParserTest {
    private static final String ARROW = "--> ";

    private static List<String> lines(String file) throws IOException {
        try (InputStream in = ParserTest.class.getResourceAsStream("/syntax/" + file)) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
        }
    }

    static List<String> accepted() throws IOException {
        return lines("accepted.txt");
    }

    static List<Arguments> outcomes() throws IOException {
        List<String> lines = new ArrayList<>(lines("trees.txt"));
        lines.addAll(lines("refused.txt"));
        return IntStream.range(0, lines.size() / 2)
                .mapToObj(i -> Arguments.of(lines.get(2 * i), lines.get(2 * i + 1)))
                .toList();
    }

    static String outcome(String sql) {
        try {
            return Trees.show(Parser.parse(sql).statement());
        } catch (SqlException e) {
            return e.state().code() + " at " + e.position() + ": " + e.getMessage()
                    + (e.hint() == null ? "" : ". " + e.hint());
        }
    }

    @ParameterizedTest
    @MethodSource("accepted")
    void takesPostgresDialectInEitherCase(String sql) {
        String shouted = Pattern.compile("\"[^\"]*\"|'[^']*'|([a-z])")
                .matcher(sql)
                .replaceAll(part -> Matcher.quoteReplacement(
                        part.group(1) == null ? part.group() : part.group().toUpperCase(Locale.ROOT)));
        assertThat(Trees.show(Parser.parse(shouted).statement()))
                .isEqualToIgnoringCase(Trees.show(Parser.parse(sql).statement()));
    }

    @ParameterizedTest
    @MethodSource("outcomes")
    void givesTheStatedTreeOrError(String sql, String expected) {
        assertThat(ARROW + outcome(sql)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
        a or b and not c                   ; a or (b and (not c))
        not a is null                      ; not (a is null)
        a = b is true                      ; (a = b) is true
        a is null = b                      ; (a is null) = b
        a = not b and c                    ; (a = (not b)) and c
        a is distinct from b = c           ; a is distinct from (b = c)
        a < b between c and d              ; a < (b between c and d)
        a between b and c = d and e        ; ((a between b and c) = d) and e
        a between b + c and d || e         ; a between (b + c) and (d || e)
        a || b in (c) = d                  ; ((a || b) in (c)) = d
        not a not in (b)                   ; not (not (a in (b)))
        a || b like c || d escape e || f   ; (a || b) like (c || d) escape (e || f)
        a + b || c - d                     ; (a + b) || (c - d)
        a -> b ->> c = d                   ; ((a -> b) ->> c) = d
        a - b - c * d / e % f              ; (a - b) - (((c * d) / e) % f)
        a * b ^ c ^ d                      ; a * ((b ^ c) ^ d)
        -a ^ -b * c                        ; ((-a) ^ (-b)) * c
        ~a + b & c                         ; (~(a + b)) & c
        -a::int[]                          ; -(a::int[])
        a[1]::int + b                      ; ((a[1])::int) + b
        a is null::int                     ; (a is null)::int
        a + b at time zone c ^ d           ; a + ((b at time zone c) ^ d)
        a * b operator(pg_catalog.*) c + d ; (a * b) * (c + d)
        a + b = any (c) and d              ; ((a + b) = any (c)) and d
        a<-b                               ; a < (-b)
        """)
    void bindsOperatorsAsPostgresDoes(String plain, String bracketed) {
        assertThat(Trees.show(Parser.parseTerm(plain))).isEqualTo(Trees.show(Parser.parseTerm(bracketed)));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        2147483647,           integer
        2147483648,           bigint
        -2147483648,          integer
        - -2147483648,        bigint
        9223372036854775807,  bigint
        9223372036854775808,  numeric
        -9223372036854775808, bigint
        1.0,                  numeric
        1e2,                  numeric
        """)
    void givesANumberTheSmallestTypeThatHoldsIt(String number, String type) {
        assertThat(((Term.Literal) Parser.parseTerm(number)).type()).hasToString(type);
    }

    @Test
    void countsParametersOutsideQuotesAndComments() {
        assertThat(Parser.parse("select ?, '?', \"?\", a ?? b, ? /* ? */ -- ?").parameterCount())
                .isEqualTo(2);
        assertThat(Parser.parse("select $3, $1, $$ $4 $$").parameterCount()).isEqualTo(3);
    }

    @Test
    void joinsStringsOnlyAcrossALineEnd() {
        assertThat(Trees.show(Parser.parseTerm("'a' -- x\r\n 'b'"))).isEqualTo("'ab'");
        assertThat(outcome("select 'a' 'b'")).startsWith("42601 at 11");
    }

    @Test
    void takesEveryKeywordAsANameOnceItIsQuotedAsNeeded() {
        for (String word : Identifiers.keywords()) {
            String name = Identifiers.reservedWords().contains(word) ? Identifiers.quote(word) : word;
            for (String form : List.of(
                    "select @, @.@, 1 @ from @ @ where @ = @ order by @",
                    "create table @ (@ int, a int, primary key (@))",
                    "insert into @ (@, a) values (@) returning @",
                    "update @ set @ = @",
                    "alter table @ drop column @")) {
                assertThat(outcome(form.replace("@", name)))
                        .as(word)
                        .isEqualTo(outcome(form.replace("@", '"' + word + '"')));
            }
        }
    }

    @Test
    void readsANameThatIsGivenAsText() {
        assertThat(Parser.parseName("Select . \"A.b\"")).hasToString("select.A.b");
        assertThatThrownBy(() -> Parser.parseName("a b")).hasMessage("invalid name syntax");
    }

    @Test
    void answersMangledStatementsWithATreeOrAPlacedErrorAfterAFewTokensOfLookahead() throws IOException {
        Random random = new Random(1);
        List<List<String>> statements = accepted().stream()
                .map(sql -> List.of(sql.split("(?=[ (),'])")))
                .toList();
        for (int round = 0; round < 5000; round++) {
            List<String> parts = new ArrayList<>(statements.get(random.nextInt(statements.size())));
            List<String> other = statements.get(random.nextInt(statements.size()));
            parts.add(random.nextInt(parts.size()), other.get(random.nextInt(other.size())));
            parts.remove(random.nextInt(parts.size()));
            String sql = String.join("", parts);
            try {
                Parser.parse(sql);
                assertThat(lookahead(sql)).as(sql).isLessThanOrEqualTo(12);
            } catch (SqlException e) {
                assertThat(e.position()).as(sql).isBetween(0, sql.length());
            }
        }
    }

    private static long lookahead(String sql) {
        SqlParser parser = new SqlParser(new CommonTokenStream(new Tokenizer(sql, 0)));
        parser.setProfile(true);
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        parser.wholeStatement();
        return Stream.of(parser.getParseInfo().getDecisionInfo())
                .mapToLong(decision -> decision.SLL_MaxLook)
                .max()
                .orElseThrow();
    }
}
