package io.thermocline.sql.operator;

import java.util.List;
import java.util.stream.Stream;

/** Runs the data-modifying tables of a {@code WITH} clause to their ends, read or not, and then the input. */
public record WithChanges(List<CommonTable> changes, Plan input) implements Plan {
    @Override
    public Operator start(Execution execution) {
        List<Memo> tables = changes.stream().map(execution::commonTable).toList();
        return new Relay(execution.start(input)) {
            @Override
            public void open() {
                tables.forEach(Memo::readAll);
                source.open();
            }

            @Override
            public boolean next() {
                return source.next();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return Stream.concat(changes.stream().map(table -> table.body().plan()), Stream.of(input))
                .toList();
    }

    @Override
    public List<String> describe() {
        return List.of("Result");
    }
}
