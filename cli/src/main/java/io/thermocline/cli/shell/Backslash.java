package io.thermocline.cli.shell;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The shell's own commands. */
enum Backslash {
    DESCRIBE("\\d", "[NAME]", "describe a table, view, index or sequence; without NAME, list them"),
    TABLES("\\dt", "[NAME]", "list tables"),
    VIEWS("\\dv", "[NAME]", "list views"),
    INDEXES("\\di", "[NAME]", "list indexes"),
    SEQUENCES("\\ds", "[NAME]", "list sequences"),
    SCHEMAS("\\dn", "[NAME]", "list schemas"),
    INCLUDE("\\i", "FILE", "run a script"),
    TIMING("\\timing", "[on|off]", "show how long each statement takes"),
    HELP("\\?", "", "show this help"),
    QUIT("\\q", "", "quit");

    /** A command as it was typed. */
    record Call(Backslash command, String argument) {}

    /** Habit ends these with a semicolon too. */
    private static final Pattern LINE = Pattern.compile("([^\\s;]+)\\s*+(.*?);?", Pattern.DOTALL);

    final String spelling;
    private final String parameter;
    private final String purpose;

    Backslash(String spelling, String parameter, String purpose) {
        this.spelling = spelling;
        this.parameter = parameter;
        this.purpose = purpose;
    }

    static Call parse(String line) {
        Matcher parts = LINE.matcher(line);
        String name = parts.matches() ? parts.group(1) : line;
        for (Backslash command : values()) {
            if (command.spelling.equals(name)) {
                return command.with(parts.group(2).strip());
            }
        }
        throw new SqlException(SqlState.SYNTAX_ERROR, "invalid command " + name)
                .withHint("\\? lists the commands.")
                .at(0);
    }

    private Call with(String argument) {
        if (parameter.isEmpty() && !argument.isEmpty()) {
            throw new SqlException(SqlState.SYNTAX_ERROR, spelling + " takes no argument");
        } else if (argument.isEmpty() && !parameter.isEmpty() && !parameter.startsWith("[")) {
            throw new SqlException(SqlState.SYNTAX_ERROR, spelling + " needs a " + parameter);
        }
        return new Call(this, argument);
    }

    static String help() {
        StringBuilder help = new StringBuilder();
        for (Backslash command : values()) {
            help.append(String.format("  %-18s%s\n", command.spelling + " " + command.parameter, command.purpose));
        }
        return help + """

            NAME may have a schema, and the wildcards * and ?.
            A statement ends with a semicolon, and may span lines. Tab completes, Up and Ctrl-R
            recall, Ctrl-C cancels the statement or clears the line, and Ctrl-D quits.
            """;
    }
}
