package io.thermocline.cli.spelling;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The months in the main languages of the Latin alphabet. No name means different months in two of them. */
final class MonthNames {
    private static final Map<String, Integer> ENGLISH = namesIn("en");

    /** Loading their locale data takes a moment, which most files need not pay. */
    private static final class Others {
        static final Map<String, Integer> NAMES = namesIn("en-GB", "de", "fr", "es", "it", "pt", "nl", "sv", "da");
    }

    private MonthNames() {}

    static @Nullable Integer number(String name) {
        String key = name.toLowerCase(Locale.ROOT);
        return ENGLISH.containsKey(key) ? ENGLISH.get(key) : Others.NAMES.get(key);
    }

    private static Map<String, Integer> namesIn(String... languages) {
        Map<String, Integer> names = new HashMap<>();
        for (String language : languages) {
            for (Month month : Month.values()) {
                for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
                    String name = month.getDisplayName(style, Locale.forLanguageTag(language));
                    names.put(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
                }
            }
        }
        return names;
    }
}
