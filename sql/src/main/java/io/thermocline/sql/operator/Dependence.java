package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells whether a plan would give the rows that it gave before, from the outer slots and work tables that it reads. */
final class Dependence {
    private final Execution execution;
    private final List<Slot> slots;
    private final @Nullable Object[] values;
    private final WorkTable[] workTables;
    private long generations;
    private boolean noted;

    Dependence(Execution execution, Plan plan, List<Slot> slots) {
        this.execution = execution;
        this.slots = slots;
        this.values = new Object[slots.size()];
        this.workTables =
                outerWorkTables(plan).stream().map(execution::workTable).toArray(WorkTable[]::new);
    }

    private static Set<Integer> outerWorkTables(Plan root) {
        Set<Integer> scanned = new HashSet<>();
        Set<Integer> own = new HashSet<>();
        Set<Plan> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Plan> unvisited = new ArrayDeque<>(List.of(root));
        while (!unvisited.isEmpty()) {
            Plan plan = unvisited.pop();
            if (plan instanceof WorkTableScan scan) {
                scanned.add(scan.id());
            } else if (plan instanceof RecursiveUnion union) {
                own.add(union.id());
            }
            plan.inputs().stream().filter(seen::add).forEach(unvisited::push);
        }
        scanned.removeAll(own);
        return scanned;
    }

    /** Notes the present state, and returns whether it is the first or differs from the one before. */
    boolean changed() {
        long sum = 0;
        for (WorkTable table : workTables) {
            sum += table.generation();
        }
        boolean changed = !noted || sum != generations;
        for (int i = 0; i < values.length; i++) {
            Object value = slots.get(i).eval(execution);
            // Stricter than SQL's equality, since 1.0 and 1.00 may well give different rows.
            changed |= !Objects.deepEquals(value, values[i]);
            values[i] = value;
        }
        generations = sum;
        noted = true;
        return changed;
    }

    void forget() {
        noted = false;
        Arrays.fill(values, null);
    }
}
