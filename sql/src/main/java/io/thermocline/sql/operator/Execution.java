package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.spill.RowTape;
import io.thermocline.sql.spill.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The running state of a {@link Program} in one session, used for run after run. */
public final class Execution extends Frame {
    private static final @Nullable Object[] NO_PARAMETERS = {};

    private final Program program;
    private final Context context;
    private final @Nullable Map<Plan, Meter> meters;
    private final @Nullable SubqueryRunner[] subqueries;
    private final Map<Integer, Memo> commonTables = new HashMap<>();
    private final Map<Integer, WorkTable> workTables = new HashMap<>();
    private final List<Runnable> cacheDrops = new ArrayList<>();
    private final Operator root;
    private boolean running;

    /** With {@code analyze}, it keeps the figures that {@link PlanText} shows. */
    public Execution(Program program, Context context, boolean analyze) {
        super(program.slotCount(), context);
        this.program = program;
        this.context = context;
        this.meters = analyze ? new IdentityHashMap<>() : null;
        this.subqueries = new SubqueryRunner[program.subplans().size()];
        this.root = start(program.root());
    }

    public Context context() {
        return context;
    }

    /** How a plan starts its inputs. */
    public Operator start(Plan plan) {
        Operator operator = plan.start(this);
        return meters == null ? operator : meter(meters, plan).around(operator);
    }

    private Meter meter(Map<Plan, Meter> all, Plan plan) {
        return all.computeIfAbsent(plan, _ -> new Meter(context, plan.inputs().isEmpty()));
    }

    /** Where a plan notes what {@code EXPLAIN} should say of its run; null unless this is analyzed. */
    public @Nullable Set<String> remarksOn(Plan plan) {
        return meters == null ? null : meter(meters, plan).remarks;
    }

    /** Gives the parameters their values without running, for {@code EXPLAIN}. */
    public void assume(@Nullable Object[] parameters) {
        bind(parameters);
    }

    boolean isAnalyzed() {
        return meters != null;
    }

    Program program() {
        return program;
    }

    /** Starts a run, which {@link #close} must end even if this fails. The array is kept until then. */
    public void open(@Nullable Object[] parameters) {
        bind(parameters);
        root.open();
        running = true;
    }

    /** Puts the next row in the slots. After the last row, or a failure, there are no more. */
    public boolean next() {
        if (!running) {
            return false;
        }
        running = false;
        running = root.next();
        return running;
    }

    /** Frees all that the run holds, and clears the slots. It does not fail, and may be called at any time. */
    public void close() {
        running = false;
        root.close();
        for (int i = 0; i < cacheDrops.size(); i++) {
            cacheDrops.get(i).run();
        }
        Arrays.fill(slots, null);
        bind(NO_PARAMETERS);
    }

    @Override
    protected @Nullable Object evaluate(Subquery subquery) {
        SubqueryRunner runner = subqueries[subquery.id()];
        if (runner == null) {
            Subplan subplan = requireNonNull(program.subplans().get(subquery.id()));
            runner = subquery.kind() == Subquery.Kind.ANY
                    ? new AnySubquery(this, subquery, subplan)
                    : new ValueSubquery(this, subquery, subplan);
            subqueries[subquery.id()] = runner;
        }
        return runner.evaluate(subquery.operands());
    }

    void checkCancelled() {
        context.checkCancelled();
    }

    void setNull(List<Slot> cleared) {
        for (int i = 0; i < cleared.size(); i++) {
            cleared.get(i).set(this, null);
        }
    }

    /** Puts the first values of a row in these slots. */
    void set(List<Slot> targets, @Nullable Object[] row) {
        for (int i = 0; i < targets.size(); i++) {
            targets.get(i).set(this, row[i]);
        }
    }

    /** Fills the first places of a row with the values of expressions, and returns it. */
    @Nullable
    Object[] evalAll(List<? extends Expr> values, @Nullable Object[] row) {
        for (int i = 0; i < values.size(); i++) {
            row[i] = values.get(i).eval(this);
        }
        return row;
    }

    void assign(List<Assignment> assignments) {
        for (int i = 0; i < assignments.size(); i++) {
            Assignment assignment = assignments.get(i);
            assignment.slot().set(this, assignment.value().eval(this));
        }
    }

    /** A workspace whose use {@code EXPLAIN} puts down to {@code owner}. Whoever asks for it clears it. */
    Workspace newWorkspace(Plan owner) {
        Workspace workspace = new Workspace(context.spill(), context::checkCancelled);
        if (meters != null) {
            meter(meters, owner).watch(workspace);
        }
        return workspace;
    }

    RowTape newTape(Plan owner, List<? extends Expr> columns) {
        return new RowTape(newWorkspace(owner), Packer.types(columns));
    }

    /** Registers how to drop a cache at the end of each run. */
    void atEndOfRun(Runnable drop) {
        cacheDrops.add(drop);
    }

    Memo commonTable(CommonTable table) {
        // Not computeIfAbsent: starting the body may add other tables.
        Memo memo = commonTables.get(table.id());
        if (memo == null) {
            memo = new Memo(this, table.body().plan(), table.body(), table.dependsOn());
            commonTables.put(table.id(), memo);
        }
        return memo;
    }

    WorkTable workTable(int id) {
        return workTables.computeIfAbsent(id, _ -> new WorkTable());
    }

    /** Null for a plan that was never started. */
    @Nullable
    Meter meterOf(Plan plan) {
        return requireNonNull(meters, "this execution was not analyzed").get(plan);
    }
}
