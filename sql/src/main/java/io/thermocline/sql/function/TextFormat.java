package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import org.jspecify.annotations.Nullable;

/** The function {@code format}, whose specifiers are {@code %[position$][-][width]type}. */
final class TextFormat {
    private static final int NONE = -1;

    private final Arguments arguments;
    private final String template;
    private int at;
    private int nextArgument = 1;

    private TextFormat(Arguments arguments) {
        this.arguments = arguments;
        this.template = arguments.text(0);
    }

    static @Nullable String format(Arguments arguments) {
        return arguments.isNull(0) ? null : new TextFormat(arguments).run();
    }

    private String run() {
        StringBuilder out = new StringBuilder();
        while (at < template.length()) {
            char c = template.charAt(at++);
            if (c != '%' || accept('%')) {
                out.append(c);
            } else {
                Limits.append(out, specifier());
            }
        }
        return out.toString();
    }

    private String specifier() {
        int position = position();
        boolean alignLeft = false;
        while (accept('-')) {
            alignLeft = true;
        }
        long width = accept('*') ? widthFrom(take(position())) : Math.max(0, number());
        int type = peek();
        at++;
        if (type != 's' && type != 'I' && type != 'L') {
            throw malformed("unrecognized format() type specifier \"" + Character.toString(type) + "\"");
        }
        String text = convert(type, take(position));
        String padding = TextFunctions.repeat(" ", Math.abs(width) - CodePoints.length(text));
        return alignLeft || width < 0 ? text + padding : padding + text;
    }

    private String convert(int type, int index) {
        if (arguments.isNull(index)) {
            if (type == 'I') {
                throw new SqlException(
                        SqlState.NULL_NOT_ALLOWED, "null values cannot be formatted as an SQL identifier");
            }
            return type == 'L' ? "NULL" : "";
        }
        String text = arguments.printed(index);
        return type == 'I' ? Quoting.identifier(text) : type == 'L' ? Quoting.literal(text) : text;
    }

    private long widthFrom(int index) {
        return arguments.isNull(index)
                ? 0
                : (Long) TextForm.parse(SqlType.INTEGER, arguments.printed(index), arguments.environment());
    }

    /** The index of the argument at a position, or of the one after the last taken. */
    private int take(int position) {
        int index = position == NONE ? nextArgument : position;
        if (index >= arguments.count()) {
            throw Errors.invalid("too few arguments for format()");
        }
        nextArgument = index + 1;
        return index;
    }

    private int position() {
        int start = at;
        int position = number();
        if (position == NONE || !accept('$')) {
            at = start;
            return NONE;
        }
        if (position == 0) {
            throw Errors.invalid("format specifies argument 0, but arguments are numbered from 1");
        }
        return position;
    }

    private int number() {
        long value = NONE;
        while (peek() >= '0' && peek() <= '9') {
            value = Math.max(value, 0) * 10 + template.charAt(at++) - '0';
            if (value > Integer.MAX_VALUE) {
                throw Errors.outOfRange("number is out of range");
            }
        }
        return (int) value;
    }

    private boolean accept(char c) {
        boolean found = peek() == c;
        at += found ? 1 : 0;
        return found;
    }

    private int peek() {
        if (at == template.length()) {
            throw malformed("unterminated format() type specifier");
        }
        return template.codePointAt(at);
    }

    private static SqlException malformed(String message) {
        return Errors.invalid(message).withHint("For a single \"%\" use \"%%\".");
    }
}
