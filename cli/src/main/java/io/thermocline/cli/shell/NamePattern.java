package io.thermocline.cli.shell;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The argument of {@code \d}: a name, perhaps with a schema. Outside double quotes, letters are folded to lower case,
 * and {@code *} and {@code ?} are wildcards.
 */
record NamePattern(@Nullable Pattern schema, Pattern name) {
    static NamePattern of(String text) {
        Pattern schema = null;
        StringBuilder regex = new StringBuilder();
        boolean quoted = false;
        int[] chars = text.codePoints().toArray();
        for (int i = 0; i < chars.length; i++) {
            int c = chars[i];
            if (c == '"') {
                quoted = !quoted;
                regex.append(quoted && i > 0 && chars[i - 1] == '"' ? "\"" : "");
            } else if (quoted || (c != '.' && c != '*' && c != '?')) {
                regex.append("\\x{%x}".formatted(!quoted && c < 0x80 ? Character.toLowerCase(c) : c));
            } else if (c == '.' && schema == null) {
                schema = compile(regex);
                regex.setLength(0);
            } else {
                regex.append(c == '*' ? "*" : c == '?' ? "." : "\\.");
            }
        }
        return new NamePattern(schema, compile(regex));
    }

    /** The earliest match of each part between stars will do, so that no pattern backtracks far. */
    private static Pattern compile(CharSequence regex) {
        String[] parts = (regex.isEmpty() ? "*" : regex.toString()).split("\\*", -1);
        StringBuilder whole = new StringBuilder(parts[0]);
        for (int i = 1; i < parts.length; i++) {
            whole.append(i < parts.length - 1 ? "(?>.*?" + parts[i] + ")" : ".*" + parts[i]);
        }
        return Pattern.compile(whole.toString(), Pattern.DOTALL);
    }
}
