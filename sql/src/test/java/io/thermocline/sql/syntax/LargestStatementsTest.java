package io.thermocline.sql.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parser's limits are worth something only if all that it lets through can also be planned and run. */
class LargestStatementsTest {
    private static final int DEEPEST = Parser.MAX_TREE_DEPTH - 10;
    private static final int USUAL_STACK_BYTES = 1 << 20;

    private static SqlDatabase database;
    private static Session session;

    @BeforeAll
    static void open(@TempDir Path directory) {
        database = SqlDatabase.open(directory, Sql.MEMORY_BYTES);
        session = Sql.connect(database);
        Sql.run(
                session,
                "create table t (a int primary key, b boolean, s text)",
                "insert into t values (1, true, 'x')");
    }

    @AfterAll
    static void close() {
        session.close();
        database.close();
    }

    private static String onUsualStack(String sql) throws InterruptedException, ExecutionException {
        FutureTask<String> query = new FutureTask<>(() -> Sql.value(session, sql));
        Thread.ofPlatform().stackSize(USUAL_STACK_BYTES).start(query);
        return query.get();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
        (                 ; a ; )        ; 1
        abs(              ; a ; )        ; 1
        coalesce(null,    ; a ; )        ; 1
        not               ; b ; ""       ; t
        case when b then  ; a ; end      ; 1
        (b and            ; b ; )        ; t
        (                 ; b ; in (b))  ; t
        ""                ; a ; + a      ; 491
        ""                ; s ; || ''    ; x
        ""                ; a ; ::bigint ; 1
        """)
    void runsTheDeepestExpressionAndRefusesADeeperOne(String open, String core, String close, String answer)
            throws Exception {
        IntFunction<String> nested =
                depth -> "select " + (open + " ").repeat(depth) + core + (" " + close).repeat(depth) + " from t";

        assertThat(onUsualStack(nested.apply(DEEPEST))).isEqualTo(answer);
        assertThat(Sql.stateOf(session, nested.apply(3 * DEEPEST))).isEqualTo("54001");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        select (                     ; ) from t
        select a from t where a in ( ; )
        select a from (              ; ) s
        with w as (                  ; ) select a from w
        """)
    void runsTheDeepestQueryAndRefusesADeeperOne(String open, String close) throws Exception {
        IntFunction<String> nested = depth -> open.repeat(depth - 1) + "select a from t" + close.repeat(depth - 1);

        assertThat(onUsualStack(nested.apply(Parser.MAX_QUERY_NESTING))).isEqualTo("1");
        assertThat(Sql.stateOf(session, nested.apply(Parser.MAX_QUERY_NESTING + 1)))
                .isEqualTo("54001");
    }

    @Test
    void runsLongFlatLists() throws Exception {
        assertThat(onUsualStack("select a from t where a in (" + list(100_000, "%d", ", ") + ")"))
                .isEqualTo("1");
        assertThat(onUsualStack("select count(*) from (values " + list(100_000, "(%d, 'a')", ", ") + ") v"))
                .isEqualTo("100000");
        assertThat(onUsualStack("select a from t where " + list(10_000, "a = %d", " or ")))
                .isEqualTo("1");
        assertThat(onUsualStack("select count(*) from (" + list(2000, "select %d", " union ") + ") u"))
                .isEqualTo("2000");
    }

    private static String list(int count, String item, String separator) {
        return IntStream.range(0, count)
                .mapToObj(i -> item.replace("%d", Integer.toString(i)))
                .collect(joining(separator));
    }
}
