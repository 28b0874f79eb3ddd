package io.thermocline.sql.syntax;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Collects the options of {@code COPY}, in either of their spellings, and checks that they go together. */
final class CopyOptions {
    private static final Set<String> NEED_VALUE = Set.of("format", "delimiter", "null", "quote", "escape", "encoding");
    private static final Set<String> FLAGS = Set.of("header", "freeze");

    /** In the text format these mean something after a backslash, so that they could not be escaped. */
    private static final String ESCAPED = "\\.abcdefghijklmnopqrstuvwxyz0123456789";

    private final Map<String, String> values = new HashMap<>();
    private final Map<CopyFormat.Force, List<Name>> forced = new EnumMap<>(CopyFormat.Force.class);

    void set(Name option, @Nullable String value) {
        String name = option.text();
        if (!NEED_VALUE.contains(name) && !FLAGS.contains(name)) {
            throw name.startsWith("force_")
                    ? SyntaxErrors.of(name + " takes a list of columns", option.position())
                    : unknown(option);
        }
        if (value == null && NEED_VALUE.contains(name)) {
            throw SyntaxErrors.of(name + " requires a parameter", option.position());
        }
        if (values.put(name, requireNonNullElse(value, "on")) != null) {
            throw redundant(option);
        }
    }

    /** A word of the older syntax that stands by itself. */
    void setBare(Name word) {
        boolean isFormat = word.text().equals("csv") || word.text().equals("binary");
        set(isFormat ? new Name("format", word.position()) : word, isFormat ? word.text() : null);
    }

    void force(Name option, List<Name> columns) {
        CopyFormat.Force force = switch (option.text()) {
            case "force_quote" -> CopyFormat.Force.QUOTE;
            case "force_not_null" -> CopyFormat.Force.NOT_NULL;
            case "force_null" -> CopyFormat.Force.NULL;
            default -> throw unknown(option);
        };
        if (forced.put(force, columns) != null) {
            throw redundant(option);
        }
    }

    private static SqlException unknown(Name option) {
        return SyntaxErrors.of("option \"" + option + "\" not recognized", option.position());
    }

    private static SqlException redundant(Name option) {
        return SyntaxErrors.of("conflicting or redundant options", option.position());
    }

    Command.Copy copy(
            @Nullable QualifiedName table,
            List<Name> columns,
            @Nullable Source<Statement> query,
            Token way,
            @Nullable Token file) {
        boolean inbound = way.getType() == SqlParser.FROM;
        if (inbound && query != null) {
            throw SyntaxErrors.of("COPY FROM needs a table, not a query", way.getStartIndex());
        }
        return new Command.Copy(table, columns, query, inbound, file == null ? null : file.getText(), format(inbound));
    }

    private CopyFormat format(boolean inbound) {
        boolean csv = switch (values.getOrDefault("format", "text")) {
            case "text" -> false;
            case "csv" -> true;
            case "binary" ->
                throw SqlException.unsupported("COPY in the binary format").withHint("Use text or csv.");
            default -> throw invalid("COPY format \"" + values.get("format") + "\" not recognized");
        };
        char delimiter = character("delimiter", csv ? ',' : '\t');
        char quote = character("quote", '"');
        String nullText = values.getOrDefault("null", csv ? "" : "\\N");
        if (!csv && (values.containsKey("quote") || values.containsKey("escape") || !forced.isEmpty())) {
            throw new SqlException(
                    SqlState.FEATURE_NOT_SUPPORTED, "COPY takes QUOTE, ESCAPE and FORCE options only in CSV mode");
        }
        for (CopyFormat.Force force : forced.keySet()) {
            if (inbound == (force == CopyFormat.Force.QUOTE)) {
                throw SqlException.unsupported("FORCE_" + force + " with COPY " + (inbound ? "FROM" : "TO"));
            }
        }
        if (csv ? delimiter == quote : ESCAPED.indexOf(delimiter) >= 0) {
            throw invalid("COPY delimiter cannot be \"" + delimiter + "\"");
        }
        if (nullText.chars().anyMatch(c -> c == delimiter || Characters.isLineEnd(c) || (csv && c == quote))) {
            throw invalid("COPY null representation cannot hold the delimiter, the quote or a line end");
        }
        // FREEZE is a hint: no row here ever needs freezing.
        var _ = isOn("freeze");
        return new CopyFormat(
                csv,
                delimiter,
                nullText,
                header(inbound),
                quote,
                character("escape", quote),
                values.get("encoding"),
                Map.copyOf(forced));
    }

    private CopyFormat.Header header(boolean inbound) {
        if (!"match".equalsIgnoreCase(values.get("header"))) {
            return isOn("header") ? CopyFormat.Header.PRESENT : CopyFormat.Header.NONE;
        }
        if (!inbound) {
            throw SqlException.unsupported("HEADER MATCH with COPY TO");
        }
        return CopyFormat.Header.MATCH;
    }

    private boolean isOn(String option) {
        return switch (values.getOrDefault(option, "off").toLowerCase(Locale.ROOT)) {
            case "on", "true", "1" -> true;
            case "off", "false", "0" -> false;
            default -> throw new SqlException(SqlState.SYNTAX_ERROR, option + " requires a Boolean value");
        };
    }

    private char character(String option, char otherwise) {
        String value = values.get(option);
        if (value == null) {
            return otherwise;
        }
        if (value.length() != 1 || value.charAt(0) > Byte.MAX_VALUE) {
            throw new SqlException(
                    SqlState.FEATURE_NOT_SUPPORTED, "COPY " + option + " must be a single one-byte character");
        }
        if (Characters.isLineEnd(value.charAt(0))) {
            throw invalid("COPY " + option + " cannot be newline or carriage return");
        }
        return value.charAt(0);
    }

    private static SqlException invalid(String message) {
        return new SqlException(SqlState.INVALID_PARAMETER, message);
    }
}
