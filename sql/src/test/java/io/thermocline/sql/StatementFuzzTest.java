package io.thermocline.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Mutations;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Plays the test scripts with spoilt copies of their statements between them. */
class StatementFuzzTest {
    private static final Path SCRIPTS = Path.of("src", "test", "resources", "scripts");
    private static final Pattern STATEMENT = Pattern.compile("^[A-Za-z(][^;]*;", Pattern.MULTILINE);
    private static final List<String> EDGES = Mutations.tokens("""
        NULL DEFAULT 0 1 2147483647 2147483648 9223372036854775807 1e308 1e99999 '' 'NaN' 'infinity' '{}' '{{1}}' '%' '\\'
        '294276-12-31' '178000000 years' ( ) , * - ? $1 "
        """);

    @Test
    void aSpoiltStatementWorksOrFailsWithAnErrorOfOurs() throws IOException {
        fuzz(1, 1);
    }

    @Test
    @Tag("full")
    void soDoManyMore() throws IOException {
        fuzz(Long.getLong("seed", 2), 10);
    }

    private static void fuzz(long seed, int copies) throws IOException {
        Random random = new Random(seed);
        List<String> faults = new ArrayList<>();
        try (Stream<Path> scripts = Files.list(SCRIPTS)) {
            for (Path script : scripts.sorted().toList()) {
                play(Files.readString(script), copies, random, faults);
            }
        }
        assertThat(faults).as("seed %d", seed).isEmpty();
    }

    private static void play(String script, int copies, Random random, List<String> faults) {
        List<String> statements =
                STATEMENT.matcher(script).results().map(MatchResult::group).toList();
        List<String> words = Mutations.tokens(String.join(" ", statements));
        try (SqlDatabase database = Sql.open(new SimulatedDisk(), InstantSource.system());
                Session session = Sql.connect(database)) {
            for (String statement : statements) {
                for (int i = 0; i < copies; i++) {
                    run(session, Mutations.of(statement, random.nextBoolean() ? words : EDGES, random), faults);
                }
                run(session, statement, faults);
            }
        }
    }

    private static void run(Session session, String statement, List<String> faults) {
        session.set("statement_timeout", "200ms");
        try (Result result = session.execute(statement)) {
            for (int rows = 0; rows < 1000 && result.next(); rows++) {
                IntStream.range(0, result.columns().size()).forEach(result::get);
            }
        } catch (SqlException e) {
            if (e.state().code().startsWith("XX")) {
                faults.add(statement + " => " + e);
            }
        } catch (RuntimeException | Error e) {
            faults.add(statement + " => " + e + " at "
                    + Arrays.stream(e.getStackTrace()).limit(4).toList());
        }
    }
}
