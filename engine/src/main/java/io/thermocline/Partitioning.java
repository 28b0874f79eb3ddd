package io.thermocline;

import io.thermocline.catalog.TableDefinition;
import io.thermocline.io.SqlState;
import io.thermocline.transaction.Txn;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** How a table's rows are spread over up to 65,536 partitions, by key. Immutable. */
public final class Partitioning {
    private static final int WHOLE_KEY = Txn.MAX_KEY_BYTES;

    private final TableDefinition.Method method;
    private final List<TableDefinition.Part> parts;
    private final int keyPrefixBytes;

    private Partitioning(TableDefinition.Method method, List<TableDefinition.Part> parts, int keyPrefixBytes) {
        this.method = method;
        this.parts = parts;
        this.keyPrefixBytes = keyPrefixBytes;
    }

    /** Of {@link Partition#lessThan} in ascending order, and at most one {@link Partition#otherwise}. */
    public static Partitioning byRange(Partition... partitions) {
        return of(
                TableDefinition.Method.RANGE,
                Set.of(Partition.Form.LESS_THAN, Partition.Form.DEFAULT),
                "lessThan or otherwise",
                partitions);
    }

    /** Of {@link Partition#values}, and at most one {@link Partition#otherwise}. */
    public static Partitioning byList(Partition... partitions) {
        return of(
                TableDefinition.Method.LIST,
                Set.of(Partition.Form.VALUES, Partition.Form.DEFAULT),
                "values or otherwise",
                partitions);
    }

    /** Of {@link Partition#hashed}. */
    public static Partitioning byHash(Partition... partitions) {
        return of(TableDefinition.Method.HASH, Set.of(Partition.Form.HASHED), "hashed", partitions);
    }

    private static Partitioning of(
            TableDefinition.Method method, Set<Partition.Form> allowed, String factories, Partition[] partitions) {
        for (Partition partition : partitions) {
            if (!allowed.contains(partition.form)) {
                throw new ThermoclineException(
                        SqlState.INVALID_DEFINITION,
                        "partition \"" + partition.part.name() + "\" does not suit "
                                + method.name().toLowerCase(Locale.ROOT) + " partitioning; make it with " + factories);
            }
        }
        return new Partitioning(
                method,
                Arrays.stream(partitions).map(partition -> partition.part).toList(),
                WHOLE_KEY);
    }

    /** The same, chosen by only the first bytes of each key, such as a tenant's id. */
    public Partitioning onKeyPrefix(int bytes) {
        if (bytes < 1 || bytes > WHOLE_KEY) {
            throw new ThermoclineException(
                    SqlState.INVALID_DEFINITION, "a key prefix has 1 to " + WHOLE_KEY + " bytes, not " + bytes);
        }
        return new Partitioning(method, parts, bytes);
    }

    TableDefinition define(String table) {
        return new TableDefinition(table, method, keyPrefixBytes, parts);
    }
}
