package io.thermocline.sql.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which keys a partition takes. Values have the types of the key's columns. */
public sealed interface Bounds {
    Bounds DEFAULT = new Default();

    /** All that no other partition takes. It is also that of a plain table's one partition. */
    record Default() implements Bounds {}

    /** From one edge up to, but not including, another. No key with a NULL is in a range. */
    record Range(Edge from, Edge to) implements Bounds {}

    record Values(List<@Nullable Object> values) implements Bounds {}

    /** The keys whose hash leaves this remainder. */
    record Share(int modulus, int remainder) implements Bounds {}

    /** The values of the key's first columns. Any further columns are {@code MAXVALUE} if {@code max}, or else {@code MINVALUE}. */
    record Edge(List<Object> values, boolean max) {
        public static final Edge MIN = new Edge(List.of(), false);
        public static final Edge MAX = new Edge(List.of(), true);
    }
}
