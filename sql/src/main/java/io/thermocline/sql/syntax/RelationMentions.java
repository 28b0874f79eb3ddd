package io.thermocline.sql.syntax;

import static io.thermocline.sql.type.Literals.quote;
import static java.util.Objects.requireNonNull;

import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Puts other names in place of those of the relations that the text of a query or an expression mentions. */
public final class RelationMentions {
    private static final Set<String> SEQUENCE_FUNCTIONS = Set.of("nextval", "currval", "setval");

    /** What takes the place of the tokens up to and including {@code last}. */
    private record Replacement(int last, String sql) {}

    private final String text;
    private final List<Token> tokens = new ArrayList<>();
    private final Map<Integer, Integer> byPosition = new HashMap<>();
    private final SortedMap<Integer, Replacement> replacements = new TreeMap<>();

    public RelationMentions(String text) {
        this.text = text;
        Tokenizer tokenizer = new Tokenizer(text, 0);
        for (Token token = tokenizer.nextToken(); token.getType() != Token.EOF; token = tokenizer.nextToken()) {
            byPosition.put(token.getStartIndex(), tokens.size());
            tokens.add(token);
        }
    }

    /** Replaces the names in calls such as {@code nextval('s')}, where {@code newName} has another. */
    public void replaceSequences(Function<QualifiedName, @Nullable String> newName) {
        for (int i = 0; i < tokens.size(); i++) {
            String name = is(i, SqlParser.STRING) && isFirstArgumentOfSequenceFunction(i)
                    ? renamed(tokens.get(i).getText(), newName)
                    : null;
            if (name != null) {
                replacements.put(i, new Replacement(i, quote(name)));
            }
        }
    }

    private static @Nullable String renamed(String spelling, Function<QualifiedName, @Nullable String> newName) {
        try {
            return newName.apply(Parser.parseName(spelling));
        } catch (SqlException onlyPartOfAName) {
            return null;
        }
    }

    private boolean isFirstArgumentOfSequenceFunction(int index) {
        int before = index - 1;
        while (is(before, "(") || is(before, SqlParser.CAST)) {
            before--;
        }
        return before < index - 1
                && is(before, SqlParser.IDENTIFIER)
                && SEQUENCE_FUNCTIONS.contains(tokens.get(before).getText());
    }

    /** Replaces a whole item of {@code FROM}, with its partition and its alias. */
    public void replace(From.Named item, String sql) {
        int first = tokenAt(item.name().position());
        int last = first;
        while (is(last + 1, ".")) {
            last += 2;
        }
        if (item.only()) {
            boolean isEnclosed = is(first - 1, "(");
            first -= isEnclosed ? 2 : 1;
            last += isEnclosed ? 1 : 0;
        } else if (is(last + 1, "*")) {
            last++;
        }
        if (item.partition() != null) {
            last = tokenAt(item.partition().position()) + 1;
        }
        From.Alias alias = item.alias();
        if (alias != null) {
            last = alias.columns().isEmpty()
                    ? tokenAt(alias.name().position())
                    : tokenAt(alias.columns().getLast().position()) + 1;
        }
        boolean isWholeQuery = is(first - 1, SqlParser.TABLE);
        replacements.put(
                isWholeQuery ? first - 1 : first, new Replacement(last, (isWholeQuery ? "SELECT * FROM " : "") + sql));
        dropSchemaBeforeColumnsOf(item.name().name());
    }

    /** In {@code schema.table.column}, the schema would not fit an alias. */
    private void dropSchemaBeforeColumnsOf(String table) {
        for (int i = 2; i < tokens.size(); i++) {
            if (is(i - 1, ".") && is(i + 1, ".") && tokens.get(i).getText().equals(table) && !is(i - 3, ".")) {
                replacements.putIfAbsent(i - 2, new Replacement(i, Identifiers.quote(table)));
            }
        }
    }

    private int tokenAt(int position) {
        return requireNonNull(byPosition.get(position));
    }

    private boolean is(int index, int type) {
        return index >= 0 && index < tokens.size() && tokens.get(index).getType() == type;
    }

    private boolean is(int index, String symbol) {
        return is(index, Keywords.typeOfSymbol(symbol))
                && tokens.get(index).getText().equals(symbol);
    }

    /** The text with the replacements, and without any comment at its end. */
    @Override
    public String toString() {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Map.Entry<Integer, Replacement> entry : replacements.entrySet()) {
            int start = tokens.get(entry.getKey()).getStartIndex();
            if (start >= copied) {
                // A quoted name needs no space to part it from a keyword, but its replacement may.
                result.append(text, copied, start)
                        .append(isWordAt(start - 1) ? " " : "")
                        .append(entry.getValue().sql);
                copied = tokens.get(entry.getValue().last).getStopIndex() + 1;
                result.append(isWordAt(copied) ? " " : "");
            }
        }
        return result.append(text, copied, tokens.getLast().getStopIndex() + 1).toString();
    }

    private boolean isWordAt(int index) {
        return index >= 0 && Characters.startsWord(Characters.at(text, index));
    }
}
