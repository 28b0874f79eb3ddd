package io.thermocline.sql.schema;

import io.thermocline.sql.type.Environment;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A built-in view, whose rows are computed in Java. */
public record VirtualTable(long id, long schemaId, String name, List<ColumnDef> columns, Rows rows)
        implements Relation {
    /** One statement's reading. A column whose number is not among those used may be left null. */
    public record Reading(Dictionary dictionary, Set<Integer> columnsUsed, Environment environment) {}

    @FunctionalInterface
    public interface Rows {
        Stream<@Nullable Object[]> of(Reading reading);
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
