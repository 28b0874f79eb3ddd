package io.thermocline.perf.harness;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Lines on two axes, as an SVG that stands by itself. They differ in dashes as well as in colour. */
public final class Plot {
    private static final int WIDTH = 720;
    private static final int HEIGHT = 360;
    private static final int LEFT = 70;
    private static final int RIGHT = 560;
    private static final int TOP = 45;
    private static final int BOTTOM = 305;
    private static final List<String> COLOURS = List.of("#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#555");
    private static final List<String> DASHES = List.of("none", "7 4", "2 4", "10 3 2 3", "1 7");

    private final String title;
    private final String xUnit;
    private final String yUnit;
    private final Map<String, SortedMap<Double, Double>> lines = new LinkedHashMap<>();
    private final Map<Double, String> ticks = new TreeMap<>();
    private DoubleUnaryOperator xScale = x -> x;
    private boolean logarithmicY;

    public Plot(String title, String xUnit, String yUnit) {
        this.title = title;
        this.xUnit = xUnit;
        this.yUnit = yUnit;
    }

    public Plot withLogarithmicX() {
        xScale = Math::log;
        return this;
    }

    public Plot withLogarithmicY() {
        logarithmicY = true;
        return this;
    }

    public Plot tick(double x, String label) {
        ticks.put(x, label);
        return this;
    }

    public Plot add(String line, double x, double y) {
        if (Double.isFinite(y) && (y > 0 || !logarithmicY)) {
            lines.computeIfAbsent(line, _ -> new TreeMap<>()).put(x, y);
        }
        return this;
    }

    /** Empty if there is nothing to draw. */
    public String svg() {
        if (lines.isEmpty()) {
            return "";
        }
        DoubleSummaryStatistics xs = lines.values().stream()
                .flatMap(line -> line.keySet().stream())
                .mapToDouble(xScale::applyAsDouble)
                .summaryStatistics();
        List<Double> grid = grid(lines.values().stream()
                .flatMap(line -> line.values().stream())
                .mapToDouble(y -> y)
                .summaryStatistics());
        DoubleUnaryOperator yScale = logarithmicY ? Math::log : y -> y;
        DoubleUnaryOperator left =
                x -> LEFT + 10 + (RIGHT - LEFT - 20) * share(xScale.applyAsDouble(x), xs.getMin(), xs.getMax());
        DoubleUnaryOperator top = y -> BOTTOM
                - (BOTTOM - TOP)
                        * share(
                                yScale.applyAsDouble(y),
                                yScale.applyAsDouble(grid.getFirst()),
                                yScale.applyAsDouble(grid.getLast()));
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' role='img' font-family='sans-serif' font-size='13'><title>%s</title>%n<rect width='100%%' height='100%%' fill='#fff'/>%n",
                WIDTH, HEIGHT, escaped(title)));
        svg.append(label(10, 22, "font-size='15' font-weight='bold'", title))
                .append(label((LEFT + RIGHT) / 2.0, HEIGHT - 12, "text-anchor='middle'", xUnit))
                .append(label(-(TOP + BOTTOM) / 2.0, 16, "text-anchor='middle' transform='rotate(-90)'", yUnit));
        for (double y : grid) {
            svg.append(format("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, top.applyAsDouble(y), RIGHT))
                    .append(label(LEFT - 6, top.applyAsDouble(y) + 4, "text-anchor='end'", shortened(y)));
        }
        ticks.forEach((x, text) -> svg.append(label(left.applyAsDouble(x), BOTTOM + 18, "text-anchor='middle'", text)));
        int index = 0;
        for (Map.Entry<String, SortedMap<Double, Double>> line : lines.entrySet()) {
            String colour = COLOURS.get(index % COLOURS.size());
            String stroke = format(
                    "fill='none' stroke='%s' stroke-width='2.5' stroke-linecap='round' stroke-dasharray='%s'",
                    colour, DASHES.get(index % DASHES.size()));
            int legend = TOP + 10 + 22 * index++;
            svg.append(line.getValue().entrySet().stream()
                    .map(point -> format(
                            "%.1f,%.1f", left.applyAsDouble(point.getKey()), top.applyAsDouble(point.getValue())))
                    .collect(joining(" ", "<polyline " + stroke + " points='", "'/>")));
            line.getValue()
                    .forEach((x, y) -> svg.append(format(
                            "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s'/>",
                            left.applyAsDouble(x), top.applyAsDouble(y), colour)));
            svg.append(format("<path d='M%d %dh26' %s/>", RIGHT + 8, legend, stroke))
                    .append(label(RIGHT + 40, legend + 4, "", line.getKey()));
        }
        return svg.append("</svg>\n").toString();
    }

    private List<Double> grid(DoubleSummaryStatistics values) {
        double most = Math.max(values.getMax(), Double.MIN_NORMAL);
        if (logarithmicY) {
            return IntStream.rangeClosed(
                            (int) Math.floor(Math.log10(values.getMin())), (int) Math.floor(Math.log10(most)) + 1)
                    .mapToObj(power -> Math.pow(10, power))
                    .toList();
        }
        double power = Math.pow(10, Math.floor(Math.log10(most / 6)));
        double step = DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * power)
                .filter(each -> most / each <= 6)
                .findFirst()
                .orElse(most);
        return IntStream.rangeClosed(0, (int) Math.ceil(most / step))
                .mapToObj(i -> i * step)
                .toList();
    }

    private static double share(double value, double least, double most) {
        return most == least ? 0.5 : (value - least) / (most - least);
    }

    private static String shortened(double value) {
        double scale = value >= 1e6 ? 1e6 : value >= 1e3 ? 1e3 : 1;
        return BigDecimal.valueOf(value / scale)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString()
                + (scale == 1e6 ? "M" : scale == 1e3 ? "K" : "");
    }

    private static String label(double x, double y, String attributes, String text) {
        return format("<text x='%.1f' y='%.1f' %s>%s</text>%n", x, y, attributes, escaped(text));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }

    public static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
