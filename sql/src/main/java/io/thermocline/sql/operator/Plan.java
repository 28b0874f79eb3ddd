package io.thermocline.sql.operator;

import java.util.List;

/** A step of a query, as the planner chose it. Immutable, and shared by all who run the statement. */
public interface Plan {
    /** Makes the state that running it takes. Inputs are started through {@link Execution#start}. */
    Operator start(Execution execution);

    List<Plan> inputs();

    /** For {@code EXPLAIN}: a title such as {@code Hash Left Join}, then lines such as {@code Hash Cond: (a = b)}. */
    List<String> describe();

    /** Further lines, that depend on the parameters or on what a run has done. */
    default List<String> describe(Execution execution) {
        return List.of();
    }
}
