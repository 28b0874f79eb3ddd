package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.Locale;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Collects the options of {@code EXPLAIN}. One that we lack may only be turned off. */
final class ExplainOptions {
    private boolean analyze;
    private boolean costs = true;
    private @Nullable Boolean timing;

    void set(Token option, String value) {
        switch (option.getText()) {
            case "analyze", "analyse" -> analyze = isOn(option, value);
            case "costs" -> costs = isOn(option, value);
            case "timing" -> timing = isOn(option, value);
            case "format" -> {
                if (!value.equals("text")) {
                    throw SqlException.unsupported("EXPLAIN in a format other than TEXT")
                            .at(option.getStartIndex());
                }
            }
            case "verbose", "buffers", "settings", "summary", "wal" -> {
                if (isOn(option, value)) {
                    throw SqlException.unsupported("EXPLAIN option " + GrammarSupport.upper(option))
                            .at(option.getStartIndex());
                }
            }
            default ->
                throw SyntaxErrors.of(
                        "unrecognized EXPLAIN option \"" + option.getText() + "\"", option.getStartIndex());
        }
    }

    private static boolean isOn(Token option, String value) {
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "on", "true", "1" -> true;
            case "off", "false", "0" -> false;
            default -> throw SyntaxErrors.of(option.getText() + " requires a Boolean value", option.getStartIndex());
        };
    }

    Statement explain(Statement statement, int position) {
        boolean timed = timing == null ? analyze : timing;
        if (timed && !analyze) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "EXPLAIN option TIMING requires ANALYZE").at(position);
        }
        return new Statement.Explain(statement, analyze, costs, timed);
    }
}
