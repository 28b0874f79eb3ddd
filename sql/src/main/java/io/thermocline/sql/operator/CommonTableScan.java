package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import java.util.List;

/** The rows of a common table, which is run only as far as some scan has come. */
public record CommonTableScan(CommonTable table, List<Slot> outputs) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return execution.commonTable(table).scan(outputs);
    }

    /** The table's body, which all its scans share. */
    @Override
    public List<Plan> inputs() {
        return List.of(table.body().plan());
    }

    @Override
    public List<String> describe() {
        return List.of("CTE Scan on " + table.name());
    }
}
