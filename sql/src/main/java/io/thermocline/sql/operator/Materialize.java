package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import java.util.List;

/** Keeps its input's rows from one opening to the next, while the outer slots {@code dependsOn} keep their values. */
public record Materialize(Plan input, List<Slot> carried, List<Slot> dependsOn) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Memo(execution, this, new Branch(input, List.copyOf(carried)), dependsOn).scan(carried);
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("Materialize");
    }
}
