package io.thermocline.catalog;

import io.thermocline.io.DamageException;
import io.thermocline.partitioning.HashScheme;
import io.thermocline.partitioning.ListScheme;
import io.thermocline.partitioning.PartitionScheme;
import io.thermocline.partitioning.RangeScheme;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A table. One that is not partitioned has a single default partition.
 *
 * <pre>
 * row        byte method | int key prefix | int count, partitions
 * partition  text name | int store | int count, bounds
 * bound      short length | that many bytes
 * </pre>
 *
 * Numbers and text are as {@link DataOutputStream} writes them.
 *
 * @param keyPrefixBytes how much of a key decides its partition
 */
public record TableDefinition(String name, Method method, int keyPrefixBytes, List<Part> parts) {
    /** The order is part of the file format. */
    public enum Method {
        RANGE,
        LIST,
        HASH
    }

    /**
     * A partition.
     *
     * @param tablespace where to create it; from then on its store says where it is
     * @param bounds a range's exclusive upper bound, or a list's values; none for a default or hash partition
     * @param store 0 until the table is created
     */
    public record Part(String name, String tablespace, List<byte[]> bounds, int store) {}

    /** Builds the routing, and with that checks the bounds. */
    PartitionScheme scheme() {
        return switch (method) {
            case RANGE -> new RangeScheme(ranges());
            case LIST ->
                new ListScheme(parts.stream()
                        .map(part -> new ListScheme.Values(
                                part.name(), part.bounds(), part.bounds().isEmpty()))
                        .toList());
            case HASH ->
                new HashScheme(IntStream.range(0, parts.size())
                        .mapToObj(index -> new HashScheme.Share(parts.get(index).name(), parts.size(), index))
                        .toList());
        };
    }

    private List<RangeScheme.Range> ranges() {
        List<RangeScheme.Range> ranges = new ArrayList<>();
        byte[] from = null;
        for (Part part : parts) {
            if (part.bounds().isEmpty()) {
                ranges.add(new RangeScheme.Range(part.name(), null, null, true));
            } else {
                ranges.add(
                        new RangeScheme.Range(part.name(), from, part.bounds().getFirst(), false));
                from = part.bounds().getFirst();
            }
        }
        return ranges;
    }

    byte[] encode() {
        ByteArrayOutputStream row = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(row)) {
            out.writeByte(method.ordinal());
            out.writeInt(keyPrefixBytes);
            out.writeInt(parts.size());
            for (Part part : parts) {
                out.writeUTF(part.name());

                out.writeInt(part.store());
                out.writeInt(part.bounds().size());
                for (byte[] bound : part.bounds()) {
                    out.writeShort(bound.length);
                    out.write(bound);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return row.toByteArray();
    }

    static TableDefinition decode(String name, byte[] row, IntFunction<String> tablespaceOfStore) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(row))) {
            Method method = Method.values()[in.readByte()];
            int keyPrefixBytes = in.readInt();
            List<Part> parts = new ArrayList<>();
            for (int partsLeft = in.readInt(); partsLeft > 0; partsLeft--) {
                String partName = in.readUTF();

                int store = in.readInt();
                List<byte[]> bounds = new ArrayList<>();
                for (int boundsLeft = in.readInt(); boundsLeft > 0; boundsLeft--) {
                    bounds.add(in.readNBytes(in.readShort()));
                }
                parts.add(new Part(partName, tablespaceOfStore.apply(store), bounds, store));
            }
            return new TableDefinition(name, method, keyPrefixBytes, parts);
        } catch (IOException e) {
            throw new DamageException("the catalog's definition of table \"" + name + "\" is cut short");
        }
    }
}
