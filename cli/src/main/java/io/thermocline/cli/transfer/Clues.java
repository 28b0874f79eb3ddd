package io.thermocline.cli.transfer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a column's values say about which of several conventions it follows. */
final class Clues<T extends Enum<T>> {
    private final List<T> conventions;
    private final Map<T, Cell> ruledOut = new LinkedHashMap<>();
    private @Nullable Cell ambiguous;

    Clues(List<T> conventions) {
        this.conventions = conventions;
    }

    /**
     * Counts a text, and returns whether any convention can read it.
     *
     * @param reading gives the value under a convention, or null if it has none
     */
    boolean add(long line, String text, Function<T, @Nullable Object> reading) {
        List<@Nullable Object> values = new ArrayList<>(conventions.size());
        Object found = null;
        for (T convention : conventions) {
            Object value = reading.apply(convention);
            values.add(value);
            if (value != null && found != null && !value.equals(found) && ambiguous == null) {
                ambiguous = new Cell(line, text);
            }
            found = value == null ? found : value;
        }
        for (int i = 0; found != null && i < conventions.size(); i++) {
            if (values.get(i) == null && !ruledOut.containsKey(conventions.get(i))) {
                ruledOut.put(conventions.get(i), new Cell(line, text));
            }
        }
        return found != null;
    }

    /** The conventions under which all values can be read. */
    List<T> possible() {
        return conventions.stream()
                .filter(convention -> !ruledOut.containsKey(convention))
                .toList();
    }

    /** The first value that two conventions read differently. */
    @Nullable
    Cell ambiguous() {
        return ambiguous;
    }

    /** The values that ruled conventions out, in the order of the file. */
    List<Cell> witnesses() {
        return ruledOut.values().stream().distinct().toList();
    }
}
