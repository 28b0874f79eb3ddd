package io.thermocline.sql.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.syntax.ScriptReader.Piece;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScriptReaderTest {
    @Test
    void splitsOnlyAtSemicolonsThatEndAStatement() {
        List<String> parts = List.of(
                "a",
                "1",
                "$1",
                "a$b$",
                "';'",
                "'it''s;'",
                "'\\'",
                "E'\\';'",
                "e'a''\\';'",
                "\";\"",
                "\"'\"",
                "$$;$$",
                "$x$;$$;$x$",
                "(;)",
                "/* ; /* ' */ ; */ b",
                "-- ;'\nb",
                "-",
                "/");
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            List<String> statements = Stream.generate(() -> random.ints(random.nextInt(6), 0, parts.size())
                            .mapToObj(i -> ", " + parts.get(i))
                            .collect(Collectors.joining("", "select", "")))
                    .limit(3)
                    .toList();
            String script = String.join(random.nextBoolean() ? ";" : " ;; -- ;\r\n/* ; */", statements);
            assertThat(ScriptReader.split(script)).extracting(Piece::sql).isEqualTo(statements);
        }
    }

    @Test
    void placesEachPieceWhateverTheLineEnds() {
        assertThat(ScriptReader.split("a;\r\n  b\r; c;\n\\d t\n-- x\n d"))
                .containsExactly(
                        new Piece("a", 1, 1),
                        new Piece("b", 2, 3),
                        new Piece("c", 3, 3),
                        new Piece("\\d t", 4, 1),
                        new Piece("d", 6, 2));
    }

    @Test
    void knowsWhetherAStatementIsComplete() {
        assertThat(List.of("a;", "a; -- b", "a; /* b */ ", "\\dt")).allMatch(ScriptReader::isComplete);
        assertThat(List.of("a", "a; b", "a ';", "a (;", "a; /* ;", "a $$;", "a -- ;"))
                .noneMatch(ScriptReader::isComplete);
    }
}
