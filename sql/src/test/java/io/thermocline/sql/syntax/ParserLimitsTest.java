package io.thermocline.sql.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.SqlException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserLimitsTest {
    private static final int SMALL_STACK_BYTES = 256 << 10;

    /** Parses on a thread with a small stack, and gives the SQLSTATE. */
    private static String stateOf(String sql) throws InterruptedException, ExecutionException {
        FutureTask<String> parsing = new FutureTask<>(() -> {
            try {
                Parser.parse(sql);
                return "00000";
            } catch (SqlException e) {
                return e.state().code();
            }
        });
        Thread.ofPlatform().stackSize(SMALL_STACK_BYTES).start(parsing);
        return parsing.get();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        select        ; (                    ; 1        ; )          ; 998
        select        ; f(                   ; 1        ; )          ; 498
        select        ; f() over (order by   ; 1        ; )          ; 498
        select        ; array[               ; 1        ; ]          ; 498
        select        ; not                  ; a        ; ''         ; 498
        select        ; case when a then     ; 1        ; end        ; 498
        select        ; (                    ; a        ; or a)      ; 498
        select * from ; (a cross join        ; t        ; )          ; 498
        select * from ; a join               ; t        ; on true    ; 498
        ''            ; (                    ; select 1 ; )          ; 498
        select        ; (select              ; 1        ; )          ; 99
        select        ; a in (select 1 where ; a        ; )          ; 99
        select * from ; (select * from       ; t        ; ) s        ; 99
        ''            ; with w as (          ; select 1 ; ) select 1 ; 99
        """)
    void nestsToALimitAndNoFurther(String head, String open, String core, String close, int limit) throws Exception {
        IntFunction<String> nested =
                depth -> head + " " + (open + " ").repeat(depth) + core + (" " + close).repeat(depth);
        assertThat(stateOf(nested.apply(limit))).isEqualTo("00000");
        assertThat(stateOf(nested.apply(limit + 3))).isEqualTo("54001");
        assertThat(stateOf(nested.apply(20_000))).isEqualTo("54001");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        select a        ; + a
        select a        ; ::int
        select a        ; is null
        select a        ; [1]
        select * from t ; cross join t
        select * from t ; left join t on true
        """)
    void chainsToTheLimitAndNoFurther(String head, String link) throws Exception {
        assertThat(stateOf(head + (" " + link).repeat(Parser.MAX_TREE_DEPTH - 5)))
                .isEqualTo("00000");
        assertThat(stateOf(head + (" " + link).repeat(Parser.MAX_TREE_DEPTH + 1)))
                .isEqualTo("54001");
    }

    @Test
    void addsUpTheDepthOfChainsThatLieWithinEachOther() throws Exception {
        String chain = " + a".repeat(Parser.MAX_TREE_DEPTH * 2 / 3);
        assertThat(stateOf("select (a" + chain + "), (a" + chain + ")")).isEqualTo("00000");
        assertThat(stateOf("select (select a" + chain + ")" + chain)).isEqualTo("54001");
        assertThat(stateOf("select 1" + " union select 1 except select 1".repeat(Parser.MAX_TREE_DEPTH)))
                .isEqualTo("54001");
    }

    @ParameterizedTest
    @ValueSource(strings = {" or a = 1", " and not a", " union all select 1", ", a"})
    void takesAnyLengthOfAFlatChain(String link) throws Exception {
        assertThat(stateOf("select a" + link.repeat(20_000))).isEqualTo("00000");
    }

    @Test
    void refusesTooLongATextOrNameAndTooHighAParameter() throws Exception {
        assertThat(stateOf(" ".repeat(Parser.MAX_TEXT_LENGTH + 1))).isEqualTo("54001");
        assertThat(stateOf("select " + "a".repeat(Parser.MAX_NAME_BYTES))).isEqualTo("00000");
        assertThat(stateOf("select " + "é".repeat(Parser.MAX_NAME_BYTES / 2 + 1)))
                .isEqualTo("42622");
        assertThat(stateOf("select $" + (Parser.MAX_PARAMETERS + 1))).isEqualTo("54001");
        assertThat(stateOf("select " + "9".repeat(1_000_000))).isEqualTo("22003");
    }

    @Test
    void keepsEachOfAHundredThousandValuesInAList() {
        List<String> values =
                IntStream.range(0, 100_000).mapToObj(Integer::toString).toList();
        Term.InList list = (Term.InList) Parser.parseTerm("a in (" + String.join(",", values) + ")");
        assertThat(list.values().stream().map(Trees::show).toList()).isEqualTo(values);
    }

    @Test
    void readsTheLastOfAHundredThousandRowsAsItDoesTheFirst() {
        String row = "(1, -2.50, - 3, -(-4), -(5), ('it''s'), E'\\n', N'a', $$b$$, null, true, default, 1 + 1)";
        Query query = Parser.parseQuery("values " + row + ", (1, 'a')".repeat(99_998) + ", " + row);
        List<List<Term>> rows = ((QueryBody.Values) query.body()).rows();
        assertThat(rows.size()).isEqualTo(100_000);
        assertThat(rows.getLast()).isInstanceOf(PackedRow.class);
        assertThat(Trees.show(rows.getLast())).isEqualTo(Trees.show(rows.getFirst()));
    }
}
