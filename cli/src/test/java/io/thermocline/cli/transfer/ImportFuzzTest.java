package io.thermocline.cli.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cli.Run;
import io.thermocline.io.Mutations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spoilt files, read with options that may or may not suit them. */
final class ImportFuzzTest {
    private static final byte[] FILE = """
        id;name;born;share
        1;"Åse ""the boss""; jr";03/04/1990;1.234,5
        2;'=1+1;1990-12-31 23:59;NULL
        3;"two
        lines";;-7%
        """.getBytes(UTF_8);

    private static final List<String> OPTIONS =
            List.of("--encoding", "--separator", "--header", "--decimal", "--date-order", "--null", "--ignore");
    private static final List<String> VALUES = List.of(
            "",
            " ",
            "0",
            "1",
            "2",
            "999999999",
            "-1",
            ";",
            ",",
            "\"",
            "tab",
            "\n",
            "\0",
            "\uFEFF",
            "\uD83D",
            "1;",
            "id",
            "name",
            "NULL",
            "comma",
            "point",
            "dmy",
            "ymd",
            "UTF-16",
            "UTF-32",
            "windows-1252",
            "ISO-2022-CN",
            "x-JISAutoDetect",
            "(",
            "%s");

    @Test
    void anImportSucceedsOrSaysWhyNot(@TempDir Path directory) throws IOException {
        Random random = new Random(1);
        Path file = directory.resolve("people.csv");
        Set<Integer> statuses = new HashSet<>();
        for (int round = 0; round < 60; round++) {
            Files.write(file, Mutations.of(FILE, random));
            List<Object> arguments =
                    new ArrayList<>(List.of("import", directory.resolve("db"), "t" + round / 2, file, "--memory=16M"));
            for (int left = random.nextInt(3); left > 0; left--) {
                arguments.add(
                        random.nextInt(5) == 0
                                ? pick(List.of("--raw", "--no-quotes"), random)
                                : pick(OPTIONS, random) + "=" + pick(VALUES, random));
            }
            Run run = Run.of(arguments.toArray());
            assertThat(run.err())
                    .as("round %d: %s", round, arguments)
                    .doesNotContain("internal error", "Exception", "heap");
            assertThat(run.status() == 0 ? run.out() : run.err()).isNotBlank();
            statuses.add(run.status());
        }
        assertThat(statuses).containsExactlyInAnyOrder(0, 1, 2);
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
