package io.thermocline.sql.operator;

import io.thermocline.io.Sizes;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes plans as PostgreSQL's {@code EXPLAIN} lays them out. As there, filters and projections are not nodes. */
public final class PlanText {
    private static final String ARROW = "->  ";
    private static final double NANOS_PER_MILLI = 1e6;

    private final Program program;
    private final Execution execution;
    private final @Nullable Execution analyzed;
    private final boolean costs;
    private final boolean timing;
    private final List<String> lines = new ArrayList<>();
    private final Set<Integer> shownTables = new HashSet<>();

    private PlanText(Execution execution, boolean costs, boolean timing) {
        this.execution = execution;
        this.program = execution.program();
        this.analyzed = execution.isAnalyzed() ? execution : null;
        this.costs = costs;
        this.timing = timing;
    }

    /** The lines of the plan. Subplans follow the root's inputs, and a common table follows its first scan. */
    public static List<String> explain(Execution execution, boolean costs, boolean timing) {
        Program program = execution.program();
        PlanText text = new PlanText(execution, costs, timing);
        text.addNode(program.root(), "", "");
        for (int id = 0; id < program.subplans().size(); id++) {
            Subplan subplan = program.subplans().get(id);
            if (subplan != null) {
                text.addTitled("SubPlan " + (id + 1), subplan.plan(), "  ");
            }
        }
        return text.lines;
    }

    /** A description: the title, and those of the details that are not null. */
    static List<String> describe(String title, @Nullable String... details) {
        List<String> description = new ArrayList<>(List.of(title));
        for (String detail : details) {
            if (detail != null) {
                description.add(detail);
            }
        }
        return description;
    }

    /** A detail that lists things, unless there are none. */
    static @Nullable String list(String label, List<?> items) {
        return items.isEmpty()
                ? null
                : items.stream().map(Object::toString).collect(Collectors.joining(", ", label + ": ", ""));
    }

    /** A detail that gives a condition, unless that is plainly true. */
    static @Nullable String condition(String label, Expr condition) {
        return condition.equals(Constant.TRUE) ? null : label + ": " + condition;
    }

    static @Nullable String equalities(String label, List<Expr> left, List<Expr> right) {
        String all = IntStream.range(0, left.size())
                .mapToObj(i -> "(" + left.get(i) + " = " + right.get(i) + ")")
                .collect(Collectors.joining(" AND "));
        return left.isEmpty() ? null : label + ": " + (left.size() == 1 ? all : "(" + all + ")");
    }

    private void addTitled(String title, Plan plan, String indent) {
        lines.add(indent + title);
        addNode(plan, indent + "  ", ARROW);
    }

    private void addNode(Plan top, String indent, String arrow) {
        List<Plan> folded = new ArrayList<>(List.of(top));
        while (folded.getLast() instanceof Filter || folded.getLast() instanceof Project) {
            folded.add(folded.getLast().inputs().getFirst());
        }
        Plan plan = folded.getLast();
        List<String> description = plan.describe();
        lines.add(indent + arrow + description.getFirst() + figures(folded));
        String inner = indent + " ".repeat(arrow.length() + 2);
        List<String> details = new ArrayList<>(description.subList(1, description.size()));
        details.addAll(plan.describe(execution));
        for (Plan step : folded.reversed()) {
            if (step instanceof Filter filter) {
                addFilter(filter, details);
            }
        }
        addUse(folded, details);
        details.forEach(detail -> lines.add(inner + detail));
        switch (plan) {
            case CommonTableScan scan -> addCommonTable(scan.table(), inner);
            case WithChanges with -> {
                with.changes().forEach(table -> addCommonTable(table, inner));
                addNode(with.input(), inner, ARROW);
            }
            default -> plan.inputs().forEach(input -> addNode(input, inner, ARROW));
        }
    }

    private void addCommonTable(CommonTable table, String indent) {
        if (shownTables.add(table.id())) {
            addTitled("CTE " + table.name(), table.body().plan(), indent);
        }
    }

    private String figures(List<Plan> folded) {
        String estimate = folded.stream()
                .map(program.estimates()::get)
                .filter(Objects::nonNull)
                .findFirst()
                .map(rows -> "  (rows=" + Math.max(1, Math.round(rows)) + ")")
                .orElse("");
        return (costs ? estimate : "") + (analyzed == null ? "" : " " + actual(ran(folded.getFirst())));
    }

    /** Times and rows are means over the loops. */
    private String actual(@Nullable Meter meter) {
        if (meter == null) {
            return "(never executed)";
        }
        double scale = NANOS_PER_MILLI * meter.loops;
        String time =
                String.format(Locale.ROOT, "time=%.3f..%.3f ", meter.nanosToFirstRow / scale, meter.nanos / scale);
        return "(actual " + (timing ? time : "") + "rows=" + perLoop(meter.rows, meter) + " loops=" + meter.loops + ")";
    }

    private void addFilter(Filter filter, List<String> details) {
        details.add("Filter: " + filter.condition());
        Meter passed = ran(filter);
        Meter offered = ran(filter.input());
        if (passed != null && offered != null && offered.rows > passed.rows) {
            details.add("Rows Removed by Filter: " + perLoop(offered.rows - passed.rows, passed));
        }
    }

    private void addUse(List<Plan> folded, List<String> details) {
        long hot = total(folded, meter -> meter.hotReads);
        long cold = total(folded, meter -> meter.coldReads);
        if (hot + cold > 0) {
            details.add("Reads: hot=" + hot + " cold=" + cold);
        }
        long memory = total(folded, Meter::memoryBytes);
        long disk = total(folded, Meter::diskBytes);
        if (memory > 0) {
            details.add("Memory: " + kilobytes(memory) + (disk == 0 ? "" : "  Disk: " + kilobytes(disk)));
        }
    }

    private long total(List<Plan> plans, ToLongFunction<Meter> figure) {
        return plans.stream()
                .map(this::ran)
                .filter(Objects::nonNull)
                .mapToLong(figure)
                .sum();
    }

    private @Nullable Meter ran(Plan plan) {
        Meter meter = analyzed == null ? null : analyzed.meterOf(plan);
        return meter == null || meter.loops == 0 ? null : meter;
    }

    private static long perLoop(long rows, Meter meter) {
        return Math.round((double) rows / meter.loops);
    }

    private static String kilobytes(long bytes) {
        return Math.ceilDiv(bytes, Sizes.KIB) + "kB";
    }
}
