package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import java.util.List;

/** The first row of each run of equal keys. */
public record Unique(Plan input, List<Expr> keys) implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(input)) {
            private final Packer packer = Packer.grouping(execution, keys, List.of());
            private final LastKey last = new LastKey();

            @Override
            public void open() {
                last.clear();
                source.open();
            }

            @Override
            public boolean next() {
                while (source.next()) {
                    if (last.changeTo(packer.key())) {
                        return true;
                    }
                }
                return false;
            }

            @Override
            public void close() {
                source.close();
                last.clear();
                packer.trim();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("Unique");
    }
}
