package io.thermocline.perf.paging;

import static java.util.stream.Collectors.joining;

import io.thermocline.perf.contest.Results;
import io.thermocline.perf.contest.Sample;
import io.thermocline.perf.contest.Standing;
import io.thermocline.perf.harness.Plot;
import io.thermocline.perf.harness.Target;
import io.thermocline.perf.harness.TextTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** A page that needs no script and no network. Its plots are of one work, at one number of threads. */
record ReportPage(Results results, String work, int threads) {
    private static final String STYLE = """
            body { font: 16px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em; color: #1c2530; background: #fff }
            svg { width: 100%; max-width: 720px; display: block; margin: 1.5em 0 }
            pre { overflow-x: auto; font-size: 12px }
            """;

    String html() {
        List<Standing> chosen = results.standings().stream()
                .filter(each -> each.work().equals(work) && each.threads() == threads)
                .toList();
        String about = " (" + work + ", " + threads + " threads)";
        return "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n<title>Thermocline: paging</title><style>"
                + STYLE + "</style>\n"
                + "<h1>Paging on this SSD</h1>\n<p>"
                + Plot.escaped(results.machine().toString()) + "</p>\n"
                + againstMemory(chosen, about)
                + overTime(
                        "Throughput when the hot set moves" + about, "operations a second", Sample.Second::operations)
                + overTime(
                        "Misses when the hot set moves" + about,
                        "% of reads that go to the SSD",
                        second -> 100 * second.missShare())
                + latency(chosen, about)
                + "<h2>All figures</h2>\n" + text(Standing.LEGEND + tables()) + "<h2>Settings</h2>\n"
                + text(results.loads().stream()
                        .map(load -> load.store() + ": " + load.settings())
                        .distinct()
                        .collect(joining("\n")))
                + "</html>\n";
    }

    private static String againstMemory(List<Standing> standings, String about) {
        Plot plot = new Plot("Throughput against memory" + about, "data, in multiples of memory", "operations a second")
                .withLogarithmicX();
        for (Standing each : standings) {
            double ratio = Double.parseDouble(
                    each.setting().substring(0, each.setting().indexOf(Experiment.TIMES_MEMORY)));
            plot.tick(ratio, TextTable.format(ratio == Math.rint(ratio) ? "%.0f" : "%.2f", ratio))
                    .add(each.store(), ratio, each.rate());
        }
        return plot.svg();
    }

    private String overTime(String title, String unit, ToDoubleFunction<Sample.Second> figure) {
        Plot plot = new Plot(title, "seconds after the move", unit);
        for (Results.Timeline line : results.timelines()) {
            for (int i = 0; i < line.seconds().size(); i++) {
                int second = i + 1 - line.secondsBefore();
                plot.add(
                        line.store(),
                        second,
                        figure.applyAsDouble(line.seconds().get(i)));
                if (second % (5 * Math.ceilDiv(line.seconds().size(), 50)) == 0) {
                    plot.tick(second, Integer.toString(second));
                }
            }
        }
        return plot.svg();
    }

    private static String latency(List<Standing> standings, String about) {
        Plot plot = new Plot("Latency at half of each store's throughput" + about, "percentile", "microseconds")
                .withLogarithmicY()
                .tick(0, "50")
                .tick(1, "99")
                .tick(2, "99.9");
        standings.stream()
                .filter(each -> each.setting().equals(standings.getFirst().setting()))
                .forEach(each -> plot.add(each.store(), 0, each.latency().p50())
                        .add(each.store(), 1, each.latency().p99())
                        .add(each.store(), 2, each.latency().p999()));
        return plot.svg();
    }

    private String tables() {
        StringBuilder text = new StringBuilder();
        results.standings().stream()
                .collect(Collectors.groupingBy(Standing::setting, LinkedHashMap::new, Collectors.toList()))
                .forEach((setting, standings) -> {
                    text.append("\n")
                            .append(setting)
                            .append("\n")
                            .append(Standing.TABLE.heading())
                            .append("\n");
                    standings.forEach(
                            each -> text.append(Standing.TABLE.row(each)).append("\n"));
                });
        text.append("\n").append(Target.TABLE.heading()).append("\n");
        results.targets()
                .forEach(target -> text.append(Target.TABLE.row(target)).append("\n"));
        return text.toString();
    }

    private static String text(String lines) {
        return "<pre>" + Plot.escaped(lines) + "</pre>\n";
    }
}
