package io.thermocline;

import static java.util.Objects.requireNonNull;

import io.thermocline.catalog.TableDefinition;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.SqlState;
import java.util.Arrays;
import java.util.List;

/** One partition of a {@link Partitioning}. Immutable. It lies in the tablespace {@code main} unless told otherwise. */
public final class Partition {
    enum Form {
        LESS_THAN,
        VALUES,
        DEFAULT,
        HASHED
    }

    final Form form;
    final TableDefinition.Part part;

    private Partition(Form form, String name, String tablespace, List<byte[]> bounds) {
        this.form = form;
        this.part = new TableDefinition.Part(requireNonNull(name), requireNonNull(tablespace), bounds, 0);
    }

    private static Partition of(Form form, String name, byte[]... bounds) {
        return new Partition(
                form,
                name,
                TablespaceDefinition.MAIN.name(),
                Arrays.stream(bounds).map(byte[]::clone).toList());
    }

    /** A range: the keys from the previous partition's bound up to, but not including, this one. */
    public static Partition lessThan(String name, byte[] bound) {
        return of(Form.LESS_THAN, name, bound);
    }

    /** A list: the keys, or key prefixes, that equal one of these. */
    public static Partition values(String name, byte[]... values) {
        if (values.length == 0) {
            throw new ThermoclineException(SqlState.INVALID_DEFINITION, "partition \"" + name + "\" lists no value");
        }
        return of(Form.VALUES, name, values);
    }

    /** The default partition of a range or list table: the keys that no other takes. */
    public static Partition otherwise(String name) {
        return of(Form.DEFAULT, name);
    }

    /** An equal share of a hash table's keys. */
    public static Partition hashed(String name) {
        return of(Form.HASHED, name);
    }

    /** This partition, in another tablespace. */
    public Partition in(String tablespace) {
        return new Partition(form, part.name(), tablespace, part.bounds());
    }
}
