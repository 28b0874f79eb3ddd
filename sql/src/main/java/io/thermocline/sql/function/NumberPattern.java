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
    enum Keyword {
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

        Keyword(String... spellings) {
            this.spellings = spellings.length == 0 ? List.of(name()) : List.of(spellings);
        }
    }

    record Part(Keyword key, String text) {}

    /** For some keys, those that no template may have beside them. */
    private static final Map<Keyword, Set<Keyword>> CONFLICTS = Map.of(
            Keyword.V, Set.of(Keyword.POINT),
            Keyword.S, Set.of(Keyword.MI, Keyword.PL, Keyword.SG, Keyword.PR),
            Keyword.PR, Set.of(Keyword.MI, Keyword.PL, Keyword.SG),
            Keyword.EEEE,
                    Set.of(
                            Keyword.FM,
                            Keyword.MI,
                            Keyword.PL,
                            Keyword.PR,
                            Keyword.RN,
                            Keyword.SG,
                            Keyword.S,
                            Keyword.V));

    private static final Recent<String, NumberPattern> RECENT = new Recent<>(NumberPattern::new);

    private final List<Part> parts = new ArrayList<>();
    private final Set<Keyword> keys = EnumSet.noneOf(Keyword.class);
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
            for (Keyword other : keys) {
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

    boolean has(Keyword key) {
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
        for (String keyword : List.of("B", "C", "SP")) {
            if (reader.accept(keyword) != null) {
                throw SqlException.unsupported("the pattern \"" + keyword + "\"")
                        .withHint("Put plain text in double quotes.");
            }
        }
        for (Keyword key : EnumSet.range(Keyword.NINE, Keyword.V)) {
            for (String spelling : key.spellings) {
                String written = reader.accept(spelling);
                if (written != null) {
                    return new Part(key, written);
                }
            }
        }
        return new Part(Keyword.TEXT, reader.literal());
    }

    private void add(Part part) {
        Keyword key = part.key();
        if (has(Keyword.EEEE) && key != Keyword.TEXT) {
            throw malformed("\"EEEE\" must be the last pattern used");
        }
        if (has(key) && (key == Keyword.POINT || key == Keyword.S)) {
            throw malformed(key == Keyword.S ? "cannot use \"S\" twice" : "multiple decimal points");
        }
        if (key == Keyword.NINE || key == Keyword.ZERO) {
            addDigit(part);
        } else if (key == Keyword.S && !has(Keyword.POINT)) {
            digitsBeforeSign = wholeDigits;
        }
        keys.add(key);
        parts.add(part);
    }

    private void addDigit(Part part) {
        if (has(Keyword.PR)) {
            throw malformed("\"" + part.text() + "\" must be ahead of \"PR\"");
        }
        if (part.key() == Keyword.ZERO) {
            firstZero = has(Keyword.POINT) ? firstZero : Math.min(firstZero, wholeDigits);
            zerosEnd = wholeDigits + decimals + 1;
        }
        if (has(Keyword.POINT)) {
            decimals++;
        } else {
            wholeDigits++;
            shift += has(Keyword.V) && part.key() == Keyword.NINE ? 1 : 0;
        }
    }

    private static SqlException malformed(String message) {
        return new SqlException(SqlState.SYNTAX_ERROR, message);
    }
}
