package io.thermocline.partitioning;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The checks that all schemes share. */
final class Definitions {
    static final int MAX_PARTITIONS = 65_536;

    private Definitions() {}

    static int checkedCount(List<?> partitions) {
        if (partitions.isEmpty()) {
            throw invalid("a partitioned table needs at least one partition");
        }
        if (partitions.size() > MAX_PARTITIONS) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a table can have at most " + MAX_PARTITIONS + " partitions, not " + partitions.size());
        }
        return partitions.size();
    }

    /** The index of the one default partition, or {@link PartitionScheme#NONE}. */
    static <T> int findDefault(List<T> partitions, Predicate<T> isDefault, Function<T, String> name) {
        int found = PartitionScheme.NONE;
        for (int i = 0; i < partitions.size(); i++) {
            if (isDefault.test(partitions.get(i))) {
                if (found != PartitionScheme.NONE) {
                    throw invalid(
                            name.apply(partitions.get(found)), name.apply(partitions.get(i)), "are both the default");
                }
                found = i;
            }
        }
        return found;
    }

    static RefusedException invalid(String problem) {
        return new RefusedException(SqlState.INVALID_DEFINITION, problem);
    }

    static RefusedException invalid(String partition, String problem) {
        return invalid("partition \"" + partition + "\" " + problem);
    }

    static RefusedException invalid(String one, String other, String problem) {
        return invalid("partitions \"" + one + "\" and \"" + other + "\" " + problem);
    }
}
