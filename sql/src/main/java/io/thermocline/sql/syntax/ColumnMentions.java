package io.thermocline.sql.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that the text of an expression names, outside any subquery. */
public final class ColumnMentions {
    private final String text;
    /** By position, since the tree may hold one mention twice. */
    private final SortedMap<Integer, Term.Column> mentions = new TreeMap<>();

    public ColumnMentions(String text) {
        this.text = text;
        Deque<Term> unvisited = new ArrayDeque<>(List.of(Parser.parseTerm(text)));
        while (!unvisited.isEmpty()) {
            Term term = unvisited.pop();
            if (term instanceof Term.Column column) {
                mentions.put(column.position(), column);
            }
            unvisited.addAll(operandsOf(term));
        }
    }

    public Set<String> names() {
        return mentions.values().stream().map(Term.Column::name).collect(Collectors.toSet());
    }

    /** The text with other SQL in place of each mention for which {@code replacement} has some. */
    public String replace(Function<Term.Column, @Nullable String> replacement) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Term.Column column : mentions.values()) {
            String sql = replacement.apply(column);
            if (sql != null) {
                int start = column.position();
                int end = endOf(column);
                // A quoted name needs no space to part it from a keyword, but its replacement may.
                result.append(text, copied, start).append(isLetter(start - 1) ? " " : "");
                result.append(sql).append(isLetter(end) ? " " : "");
                copied = end;
            }
        }
        return result.append(text, copied, text.length()).toString();
    }

    private boolean isLetter(int index) {
        return index >= 0 && Characters.startsWord(Characters.at(text, index));
    }

    private int endOf(Term.Column column) {
        QualifiedName table = column.table();
        int qualifiers = table == null ? 0 : table.schema() == null ? 1 : 2;
        Tokenizer tokens = new Tokenizer(text, column.position());
        for (int i = 0; i < 2 * qualifiers; i++) {
            tokens.nextToken();
        }
        return tokens.nextToken().getStopIndex() + 1;
    }

    private static List<Term> operandsOf(Term term) {
        return switch (term) {
            case Term.Literal _, Term.Parameter _, Term.Column _, Term.Star _, Term.Default _ -> List.of();
            case Term.Exists _, Term.Subquery _, Term.ArrayQuery _ -> List.of();
            case Term.Operation operation -> operation.operands();
            case Term.And and -> and.operands();
            case Term.Or or -> or.operands();
            case Term.Not not -> List.of(not.operand());
            case Term.IsNull test -> List.of(test.operand());
            case Term.IsTruth test -> List.of(test.operand());
            case Term.IsDistinct test -> List.of(test.left(), test.right());
            case Term.Between test -> List.of(test.operand(), test.low(), test.high());
            case Term.InList test ->
                Stream.concat(Stream.of(test.operand()), test.values().stream()).toList();
            case Term.QuantifiedQuery test -> List.of(test.operand());
            case Term.QuantifiedArray test -> List.of(test.operand(), test.array());
            case Term.Array array -> array.elements();
            case Term.Row row -> row.fields();
            case Term.Cast cast -> List.of(cast.operand());
            case Term.Field field -> List.of(field.operand());
            case Term.Call call -> call.arguments();
            case Term.Case choice ->
                Stream.concat(
                                Stream.concat(
                                        Stream.ofNullable(choice.operand()), Stream.ofNullable(choice.otherwise())),
                                choice.branches().stream().flatMap(when -> Stream.of(when.condition(), when.result())))
                        .toList();
        };
    }
}
