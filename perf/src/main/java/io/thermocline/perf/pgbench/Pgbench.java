package io.thermocline.perf.pgbench;

import io.thermocline.perf.harness.BenchException;
import io.thermocline.server.rig.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** pgbench and psql, aimed at one server. */
record Pgbench(Program pgbench, Program psql, Map<String, String> environment) {
    static final int CLIENTS = 8;

    private static final Pattern RATE = Pattern.compile("tps = ([\\d.]+)");

    void initialize() {
        pgbench.run(environment, "-i", "-q", "-s", "10", "--partitions=4").requireSuccess();
    }

    /** Transactions a second. */
    double run(String script, int seconds) {
        String output = pgbench.run(
                        environment,
                        "-n",
                        "-M",
                        "prepared",
                        "-b",
                        script,
                        "-c",
                        Integer.toString(CLIENTS),
                        "-j",
                        "2",
                        "-T",
                        Integer.toString(seconds))
                .requireSuccess();
        Matcher rate = RATE.matcher(output);
        if (!rate.find()) {
            throw new BenchException("pgbench gave no rate: " + output);
        }
        return Double.parseDouble(rate.group(1));
    }

    /** Opens connections that each prepare and run one query, and then sleep until the process is ended. */
    Process idle(int count, Path script) throws IOException, InterruptedException {
        Files.writeString(script, "SELECT abalance FROM pgbench_accounts WHERE aid = :client_id;\n\\sleep 1800 s\n");
        Process sleepers = pgbench.command(
                        environment,
                        List.of(
                                "-n",
                                "-M",
                                "prepared",
                                "-f",
                                script.toString(),
                                "-c",
                                Integer.toString(count),
                                "-t",
                                "1"))
                .start();
        while (!ask("SELECT count(*) >= " + count + " FROM pg_stat_activity WHERE query LIKE 'SELECT abalance%'")
                .equals("t")) {
            if (sleepers.waitFor(1, TimeUnit.SECONDS)) {
                throw new BenchException(
                        "the idle clients failed: " + Program.finish(sleepers).output());
            }
        }
        return sleepers;
    }

    void requireBalancedBooks() {
        String sums =
                "SELECT sum(abalance) FROM pgbench_accounts UNION SELECT sum(tbalance) FROM pgbench_tellers UNION SELECT sum(bbalance) FROM pgbench_branches UNION SELECT sum(delta) FROM pgbench_history";
        if (ask(sums).lines().count() != 1) {
            throw new BenchException("the books do not balance");
        }
    }

    String ask(String sql) {
        return psql.run(environment, "-XAt", "-c", sql).requireSuccess().strip();
    }
}
