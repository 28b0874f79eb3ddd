package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A template of {@code to_char} for numbers or of {@code to_number}, cut into its parts and checked. */
final class NumberPattern {
    /** Longer spellings come before those that they start with. The locale is C, so D is a point and G a comma. */
    enum Key {
        NINE("9"),
        ZERO("0"),
        POINT(".", "D"),
        COMMA(",", "G"),
        EEEE,
        FM,
        L,
        MI,
        PL,
        PR,
        RN,
        SG,
        S,
        TH,
        V,
        /** Stands for itself. */
        TEXT;

        @SuppressWarnings("ImmutableEnumChecker") // List.of
        private final List<String> spellings;

        Key(String... spellings) {
            this.spellings = spellings.length == 0 ? List.of(name()) : List.of(spellings);
        }
    }

    record Part(Key key, String text) {}

    /** For some keys, those that no template may have beside them. */
    private static final Map<Key, Set<Key>> CONFLICTS = Map.of(
            Key.V, Set.of(Key.POINT),
            Key.S, Set.of(Key.MI, Key.PL, Key.SG, Key.PR),
            Key.PR, Set.of(Key.MI, Key.PL, Key.SG),
            Key.EEEE, Set.of(Key.FM, Key.MI, Key.PL, Key.PR, Key.RN, Key.SG, Key.S, Key.V));

    private static final Recent<String, NumberPattern> RECENT = new Recent<>(NumberPattern::new);

    private final List<Part> parts = new ArrayList<>();
    private final Set<Key> keys = EnumSet.noneOf(Key.class);
    private int wholeDigits;
    private int decimals;
    private int shift;
    private int firstZero = Integer.MAX_VALUE;
    private int zerosEnd;
    private int digitsBeforeSign = Integer.MAX_VALUE;

    private NumberPattern(String template) {
        Template reader = new Template(template);
        while (reader.hasMore()) {
            add(next(reader));
        }
        CONFLICTS.forEach((key, others) -> {
            for (Key other : keys) {
                if (has(key) && others.contains(other)) {
                    throw malformed("cannot use \"" + key + "\" and \"" + other.spellings.getFirst() + "\" together");
                }
            }
        });
    }

    static NumberPattern of(String template) {
        return RECENT.get(template);
    }

    List<Part> parts() {
        return parts;
    }

    boolean has(Key key) {
        return keys.contains(key);
    }

    /** The places before the point, with those after a V. */
    int wholeDigits() {
        return wholeDigits;
    }

    int decimals() {
        return decimals;
    }

    /** The power of ten that V multiplies by. */
    int shift() {
        return shift;
    }

    /** The first place before the point that shows a leading zero, from 0; past all places if none does. */
    int firstZero() {
        return firstZero;
    }

    /** How many places there are up to the last 0. */
    int zerosEnd() {
        return zerosEnd;
    }

    /** Whether S puts its sign before the digits and not after them. */
    boolean signLeads() {
        return digitsBeforeSign < wholeDigits;
    }

    private static Part next(Template reader) {
        for (Key key : EnumSet.range(Key.NINE, Key.V)) {
            for (String spelling : key.spellings) {
                String written = reader.accept(spelling);
                if (written != null) {
                    return new Part(key, written);
                }
            }
        }
        return new Part(Key.TEXT, reader.literal());
    }

    private void add(Part part) {
        Key key = part.key();
        if (has(Key.EEEE) && key != Key.TEXT) {
            throw malformed("\"EEEE\" must be the last pattern used");
        }
        if (has(key) && (key == Key.POINT || key == Key.S)) {
            throw malformed(key == Key.S ? "cannot use \"S\" twice" : "multiple decimal points");
        }
        if (key == Key.NINE || key == Key.ZERO) {
            addDigit(part);
        } else if (key == Key.S && !has(Key.POINT)) {
            digitsBeforeSign = wholeDigits;
        }
        keys.add(key);
        parts.add(part);
    }

    private void addDigit(Part part) {
        if (has(Key.PR)) {
            throw malformed("\"" + part.text() + "\" must be ahead of \"PR\"");
        }
        if (part.key() == Key.ZERO) {
            firstZero = has(Key.POINT) ? firstZero : Math.min(firstZero, wholeDigits);
            zerosEnd = wholeDigits + decimals + 1;
        }
        if (has(Key.POINT)) {
            decimals++;
        } else {
            wholeDigits++;
            shift += has(Key.V) && part.key() == Key.NINE ? 1 : 0;
        }
    }

    private static SqlException malformed(String message) {
        return new SqlException(SqlState.SYNTAX_ERROR, message);
    }
}
