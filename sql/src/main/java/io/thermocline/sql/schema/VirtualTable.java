package io.thermocline.sql.schema;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A built-in view, whose rows are computed in Java. */
public record VirtualTable(long id, long schemaId, String name, List<ColumnDef> columns, Rows rows)
        implements Relation {
    @FunctionalInterface
    public interface Rows {
        Stream<@Nullable Object[]> of(Dictionary dictionary);
    }

    @Override
    public @Nullable String comment() {
        return null;
    }

    @Override
    public VirtualTable withLabels(long schemaId, String name, @Nullable String comment) {
        throw new UnsupportedOperationException("what is built in cannot be changed");
    }
}
