package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads JSON, either to make a jsonb value or only to check a json one, whose text is kept. */
final class JsonParser {
    private static final Pattern NUMBER = Pattern.compile("-?(?:0|[1-9][0-9]*+)(?:\\.[0-9]++)?(?:[eE][+-]?[0-9]++)?");
    private static final Json NULL = new Json.Null();
    private static final Json TRUE = new Json.Bool(true);
    private static final Json FALSE = new Json.Bool(false);

    private enum Token {
        PUNCTUATION,
        STRING,
        SCALAR,
        END
    }

    private final String text;

    /** False for json, which takes numbers of any size and any Unicode escape because it never decodes them. */
    private final boolean building;

    private final Matcher number;
    private int values;

    private Token token = Token.END;
    private int tokenStart;
    private int position;
    private String string = "";
    private Json scalar = NULL;

    private JsonParser(String text, boolean building) {
        this.text = text;
        this.building = building;
        this.number = NUMBER.matcher(text);
    }

    static Json parse(String text) {
        return new JsonParser(text, true).document();
    }

    static String validate(String text) {
        new JsonParser(text, false).document();
        return text;
    }

    private Json document() {
        advance();
        Json value = value(1);
        if (token != Token.END) {
            throw expected("end of input");
        }
        return value;
    }

    private Json value(int depth) {
        JsonLimits.checkValues(++values);
        if (accept('[')) {
            return array(depth);
        }
        if (accept('{')) {
            return object(depth);
        }
        Json value = switch (token) {
            case STRING -> new Json.Str(string);
            case SCALAR -> scalar;
            case PUNCTUATION, END -> throw expected("JSON value");
        };
        advance();
        return value;
    }

    private Json array(int depth) {
        JsonLimits.checkDepth(depth);
        List<Json> items = new ArrayList<>();
        if (!accept(']')) {
            do {
                Json item = value(depth + 1);
                if (building) {
                    items.add(item);
                }
            } while (accept(','));
            expect(']', "\",\" or \"]\"");
        }
        return new Json.Arr(items);
    }

    private Json object(int depth) {
        JsonLimits.checkDepth(depth);
        SortedMap<String, Json> members = new TreeMap<>(Json.KEY_ORDER);
        if (!accept('}')) {
            String wanted = "string or \"}\"";
            do {
                if (token != Token.STRING) {
                    throw expected(wanted);
                }
                String key = string;
                advance();
                expect(':', "\":\"");
                Json value = value(depth + 1);
                if (building) {
                    members.put(key, value);
                }
                wanted = "string";
            } while (accept(','));
            expect('}', "\",\" or \"}\"");
        }
        return new Json.Obj(members);
    }

    private boolean accept(char punctuation) {
        boolean found = token == Token.PUNCTUATION && text.charAt(tokenStart) == punctuation;
        if (found) {
            advance();
        }
        return found;
    }

    private void expect(char punctuation, String wanted) {
        if (!accept(punctuation)) {
            throw expected(wanted);
        }
    }

    private void advance() {
        while (position < text.length() && " \t\n\r".indexOf(text.charAt(position)) >= 0) {
            position++;
        }
        tokenStart = position;
        if (position == text.length()) {
            token = Token.END;
        } else if ("{}[],:".indexOf(text.charAt(position)) >= 0) {
            token = Token.PUNCTUATION;
            position++;
        } else if (text.charAt(position) == '"') {
            token = Token.STRING;
            string = scanString();
        } else {
            token = Token.SCALAR;
            scalar = scanScalar();
        }
    }

    private Json scanScalar() {
        boolean numeric = text.charAt(position) == '-' || Texts.isDigit(text.charAt(position));
        while (position < text.length() && continuesScalar(text.charAt(position), numeric)) {
            position++;
        }
        position = Math.max(position, tokenStart + 1);
        if (numeric && number.region(tokenStart, position).matches()) {
            return building ? new Json.Num(NumberText.parseNumeric(tokenText())) : NULL;
        }
        return switch (tokenText()) {
            case "null" -> NULL;
            case "true" -> TRUE;
            case "false" -> FALSE;
            default -> throw invalidToken();
        };
    }

    private static boolean continuesScalar(char c, boolean numeric) {
        return Texts.isDigit(c) || Texts.isLetter(c) || c == '_' || c >= 0x80 || (numeric && "+-.".indexOf(c) >= 0);
    }

    private String scanString() {
        StringBuilder out = new StringBuilder();
        position++;
        for (char c = nextInString(); c != '"'; c = nextInString()) {
            if (c < ' ') {
                throw invalid("Character with value 0x%02x must be escaped.".formatted((int) c));
            }
            if (c == '\\') {
                scanEscape(out);
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }

    private char nextInString() {
        if (position == text.length()) {
            throw invalidToken();
        }
        return text.charAt(position++);
    }

    private void scanEscape(StringBuilder out) {
        char c = nextInString();
        int simple = "\"\\/bfnrt".indexOf(c);
        if (simple >= 0) {
            out.append("\"\\/\b\f\n\r\t".charAt(simple));
        } else if (c != 'u') {
            throw invalid(
                    "Escape sequence \"\\" + Character.toString(text.codePointAt(position - 1)) + "\" is invalid.");
        } else if (building) {
            out.appendCodePoint(scanCodePoint());
        } else {
            scanHex();
        }
    }

    private int scanCodePoint() {
        char first = scanHex();
        if (first == 0) {
            throw new SqlException(SqlState.UNTRANSLATABLE_CHARACTER, "unsupported Unicode escape sequence")
                    .withDetail("\\u0000 cannot be converted to text.");
        }
        if (!Character.isSurrogate(first)) {
            return first;
        }
        if (Character.isHighSurrogate(first) && text.startsWith("\\u", position)) {
            position += 2;
            char second = scanHex();
            if (Character.isLowSurrogate(second)) {
                return Character.toCodePoint(first, second);
            }
            if (Character.isHighSurrogate(second)) {
                throw invalid("Unicode high surrogate must not follow a high surrogate.");
            }
        }
        throw invalid("Unicode low surrogate must follow a high surrogate.");
    }

    private char scanHex() {
        for (int i = 0; i < 4; i++) {
            if (!HexFormat.isHexDigit(nextInString())) {
                throw invalid("\"\\u\" must be followed by four hexadecimal digits.");
            }
        }
        return (char) HexFormat.fromHexDigits(text, position - 4, position);
    }

    private String tokenText() {
        return text.substring(tokenStart, position);
    }

    private SqlException expected(String wanted) {
        return invalid(
                token == Token.END
                        ? "The input string ended unexpectedly."
                        : "Expected " + wanted + ", but found \"" + tokenText() + "\".");
    }

    private SqlException invalidToken() {
        return invalid("Token \"" + tokenText() + "\" is invalid.");
    }

    private static SqlException invalid(String detail) {
        return new SqlException(SqlState.INVALID_TEXT_REPRESENTATION, "invalid input syntax for type json")
                .withDetail(detail);
    }
}
