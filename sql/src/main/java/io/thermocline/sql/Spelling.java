package io.thermocline.sql;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds what a misspelt name was meant to be. */
public final class Spelling {
    private static final int MAX_EDITS = 3;

    private Spelling() {}

    /** A hint that names the closest of {@code known}, or null if none is close. */
    public static @Nullable String hint(String name, Collection<String> known) {
        String closest = null;
        int fewest = Math.min(MAX_EDITS, name.length() / 2) + 1;
        for (String candidate : known) {
            int edits = Math.abs(candidate.length() - name.length()) < fewest
                    ? edits(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT))
                    : fewest;
            if (edits < fewest && !candidate.equals(name)) {
                fewest = edits;
                closest = candidate;
            }
        }
        if (closest == null) {
            return null;
        }
        return "Perhaps you meant \"" + closest + (fewest == 0 ? "\"; quotes keep the case of a name." : "\".");
    }

    /** The insertions, deletions, replacements and swaps of neighbours that turn one text into the other. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
