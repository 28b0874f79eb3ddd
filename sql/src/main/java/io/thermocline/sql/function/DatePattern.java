package io.thermocline.sql.function;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.SqlException;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A template of {@code to_char}, {@code to_date} or {@code to_timestamp}, cut into its parts. */
final class DatePattern {
    /** Longer spellings come before those that they start with. */
    enum Keyword {
        ERA_DOTTED("A.D.", "B.C."),
        ERA("AD", "BC"),
        MERIDIEM_DOTTED("A.M.", "P.M."),
        MERIDIEM("AM", "PM"),
        CC,
        DAY,
        DDD,
        DD,
        DY,
        D,
        FF1,
        FF2,
        FF3,
        FF4,
        FF5,
        FF6,
        FX,
        HH24,
        HH12("HH12", "HH"),
        IDDD,
        ID,
        IW,
        IYYY,
        IYY,
        IY,
        I,
        J,
        MI,
        MM,
        MONTH,
        MON,
        MS,
        OF,
        Q,
        RM,
        SSSS("SSSSS", "SSSS"),
        SS,
        TZH,
        TZM,
        TZ,
        US,
        WW,
        W,
        Y_YYY("Y,YYY"),
        YYYY,
        YYY,
        YY,
        Y;

        @SuppressWarnings("ImmutableEnumChecker") // List.of
        final List<String> spellings;

        Keyword(String... spellings) {
            this.spellings = spellings.length == 0 ? List.of(name()) : List.of(spellings);
        }

        /** Whether it is a word of the calendar, which may also be capitalized. */
        boolean isName() {
            return this == DAY || this == DY || this == MONTH || this == MON;
        }

        boolean isNumber() {
            return switch (this) {
                case ERA_DOTTED, ERA, MERIDIEM_DOTTED, MERIDIEM, FX, OF, RM, TZH, TZ -> false;
                default -> !isName();
            };
        }

        /** How many digits of a second it stands for, if it is such a fraction. */
        int fractionDigits() {
            return this == MS ? 3 : this == US ? 6 : Character.digit(name().charAt(2), 10);
        }
    }

    sealed interface Part {}

    /** One character, which stands for itself. */
    record Literal(int character, boolean quoted) implements Part {}

    /**
     * @param spelling as the template has it, which decides the case of a word
     * @param compact whether FM or TM came before it
     * @param ordinal "TH", "th" or empty
     */
    record Field(Keyword key, String spelling, boolean compact, String ordinal) implements Part {}

    static final List<String> MONTHS = names(Month.values());

    /** From Monday. */
    static final List<String> DAYS = names(DayOfWeek.values());

    private static final Map<Character, List<Field>> BY_INITIAL = fieldsByInitial();
    private static final Recent<String, List<Part>> RECENT = new Recent<>(DatePattern::parse);

    private DatePattern() {}

    static List<Part> of(String template) {
        return RECENT.get(template);
    }

    private static List<Part> parse(String template) {
        Template reader = new Template(template);
        List<Part> parts = new ArrayList<>();
        while (reader.hasMore()) {
            // TM asks for the locale's words. Those of the C locale are the English ones, without padding.
            boolean translated = reader.accept("TM") != null;
            boolean fill = !translated && reader.accept("FM") != null;
            Field field = reader.hasMore() ? field(reader) : null;
            if (field != null) {
                boolean compact = fill || (translated && field.key().isName());
                parts.add(
                        new Field(field.key(), field.spelling(), compact, requireNonNullElse(reader.accept("TH"), "")));
                if (reader.accept("SP") != null) {
                    throw SqlException.unsupported("the suffix \"SP\"");
                }
            } else if (reader.hasMore()) {
                boolean quoted = reader.peek() == '"';
                reader.literal().codePoints().forEach(c -> parts.add(new Literal(c, quoted)));
            }
        }
        return List.copyOf(parts);
    }

    private static @Nullable Field field(Template reader) {
        for (Field field : BY_INITIAL.getOrDefault(reader.peek(), List.of())) {
            if (reader.acceptExactly(field.spelling())) {
                return field;
            }
        }
        return null;
    }

    private static Map<Character, List<Field>> fieldsByInitial() {
        List<Field> fields = new ArrayList<>();
        for (Keyword key : Keyword.values()) {
            for (String spelling : key.spellings) {
                fields.add(new Field(key, spelling, false, ""));
                fields.add(new Field(key, spelling.toLowerCase(Locale.ROOT), false, ""));
                if (key.isName()) {
                    fields.add(new Field(key, TextFunctions.initcap(spelling), false, ""));
                }
            }
        }
        return fields.stream()
                .collect(Collectors.groupingBy(field -> field.spelling().charAt(0)));
    }

    private static List<String> names(Enum<?>[] constants) {
        return Stream.of(constants)
                .map(constant -> TextFunctions.initcap(constant.name()))
                .toList();
    }
}
