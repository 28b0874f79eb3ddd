package io.thermocline.sql.copy;

import io.thermocline.sql.syntax.CopyFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the lines of {@code COPY TO}. */
public final class CopyWriter {
    private final CopyFormat format;
    private final List<String> columns;
    private final boolean[] alwaysQuoted;
    private final StringBuilder line = new StringBuilder();

    public CopyWriter(CopyFormat format, List<String> columns) {
        this.format = format;
        this.columns = columns;
        this.alwaysQuoted = format.forcedAmong(CopyFormat.Force.QUOTE, columns);
    }

    public String header() {
        return line(columns.toArray(String[]::new), new boolean[columns.size()]);
    }

    public String row(@Nullable String[] fields) {
        return line(fields, alwaysQuoted);
    }

    private String line(@Nullable String[] fields, boolean[] quoted) {
        line.setLength(0);
        for (int i = 0; i < fields.length; i++) {
            String field = fields[i];
            if (i > 0) {
                line.append(format.delimiter());
            }
            if (field == null) {
                line.append(format.nullText());
            } else if (!format.csv()) {
                appendEscaped(field);
            } else if (quoted[i] || needsQuotes(field)) {
                appendQuoted(field);
            } else {
                line.append(field);
            }
        }
        return line.append('\n').toString();
    }

    private void appendEscaped(String field) {
        for (int i = 0; i < field.length(); i++) {
            char c = field.charAt(i);
            int control = c < ' ' ? Escapes.CONTROLS.indexOf(c) : -1;
            if (control >= 0 || c == '\\' || c == format.delimiter()) {
                line.append('\\');
            }
            line.append(control >= 0 ? Escapes.LETTERS.charAt(control) : c);
        }
    }

    private boolean needsQuotes(String field) {
        return field.equals(format.nullText())
                || (columns.size() == 1 && field.equals(Escapes.END_MARKER))
                || field.chars()
                        .anyMatch(c -> c == format.delimiter() || c == format.quote() || c == '\n' || c == '\r');
    }

    private void appendQuoted(String field) {
        line.append(format.quote());
        for (int i = 0; i < field.length(); i++) {
            char c = field.charAt(i);
            if (c == format.quote() || c == format.escape()) {
                line.append(format.escape());
            }
            line.append(c);
        }
        line.append(format.quote());
    }
}
