package io.thermocline.cli.shell;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Parser;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Tab offers. It goes by the word before the cursor and the tables that the text mentions, and parses nothing. */
final class Completion {
    private static final String NAME = "(?:\"[^\"]*+\"|[\\p{L}\\p{N}_$]++)";
    private static final Pattern TOKEN = Pattern.compile("'[^']*+'?|\\\\[a-z?]*+|" + NAME + "(?:\\." + NAME + ")?|\\S");
    private static final Set<String> BEFORE_RELATION = Set.of(
            "from",
            "join",
            "into",
            "update",
            "table",
            "view",
            "truncate",
            "references",
            "analyze",
            "\\d",
            "\\dt",
            "\\dv");
    private static final List<String> FIRST_WORDS = List.of(
            "alter",
            "analyze",
            "backup",
            "begin",
            "checkpoint",
            "comment",
            "commit",
            "create",
            "delete",
            "drop",
            "explain",
            "insert",
            "lock",
            "release",
            "reset",
            "rollback",
            "savepoint",
            "select",
            "set",
            "show",
            "table",
            "truncate",
            "update",
            "values",
            "with");

    private final Dictionary dictionary;
    private final SearchPath path;

    Completion(Dictionary dictionary, SearchPath path) {
        this.dictionary = dictionary;
        this.path = path;
    }

    /** Where the word that ends at the cursor starts. It includes a qualifier, and any quotes. */
    static int wordStart(String text, int cursor) {
        int start = 0;
        char quote = 0;
        for (int i = 0; i < cursor; i++) {
            char c = text.charAt(i);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (c == '"' || c == '\'') {
                quote = c;
            } else if (!Character.isLetterOrDigit(c) && "_$.\\".indexOf(c) < 0) {
                start = i + 1;
            }
        }
        return start;
    }

    /** The whole words that could replace the one at the cursor, in order. */
    List<String> candidates(String text, int cursor) {
        int start = wordStart(text, cursor);
        String word = text.substring(start, cursor);
        List<String> before = tokens(text.substring(0, start));
        String previous = before.isEmpty() ? ";" : before.getLast().toLowerCase(Locale.ROOT);
        Stream<String> offered;
        if (word.startsWith("\\")) {
            offered = Arrays.stream(Backslash.values()).map(command -> command.spelling);
        } else if (word.contains(".")) {
            String qualifier = word.substring(0, word.lastIndexOf('.'));
            offered = members(qualifier, tokens(text)).map(name -> qualifier + "." + name);
        } else if (previous.equals(";")) {
            offered = inCaseOf(word, FIRST_WORDS.stream());
        } else if (BEFORE_RELATION.contains(previous)) {
            offered = Stream.concat(
                    relations(), dictionary.schemas().stream().map(schema -> Identifiers.quote(schema.name()) + "."));
        } else {
            offered = inClause(word, tokens(text));
        }
        return offered.filter(candidate -> starts(candidate, word))
                .distinct()
                .sorted()
                .toList();
    }

    /** Columns if any fit, since there are hundreds of keywords. */
    private Stream<String> inClause(String word, List<String> tokens) {
        List<String> columns = tokens.stream()
                .flatMap(token -> columnsOf(find(token)))
                .filter(name -> starts(name, word))
                .toList();
        return !columns.isEmpty() || word.isEmpty()
                ? columns.stream()
                : Stream.concat(relations(), inCaseOf(word, Identifiers.keywords().stream()));
    }

    /** The columns of a table or an alias, or the relations of a schema. */
    private Stream<String> members(String qualifier, List<String> tokens) {
        for (int i = 1; i < tokens.size(); i++) {
            Relation aliased = tokens.get(i).equalsIgnoreCase(qualifier)
                    ? find(tokens.get(i > 1 && tokens.get(i - 1).equalsIgnoreCase("as") ? i - 2 : i - 1))
                    : null;
            if (aliased != null) {
                return columnsOf(aliased);
            }
        }
        return Stream.concat(
                columnsOf(find(qualifier)),
                dictionary.schemas().stream()
                        .filter(schema -> Identifiers.quote(schema.name()).equalsIgnoreCase(qualifier))
                        .flatMap(this::relationsIn));
    }

    private Stream<String> relations() {
        return Stream.concat(Stream.of(Dictionary.TEMPORARY), path.existing(dictionary).stream())
                .flatMap(this::relationsIn);
    }

    private Stream<String> relationsIn(SchemaDef schema) {
        return dictionary.relationsIn(schema.id()).stream()
                .filter(relation -> !(relation instanceof IndexDef || relation instanceof SequenceDef))
                .map(relation -> Identifiers.quote(relation.name()));
    }

    private @Nullable Relation find(String name) {
        try {
            return path.find(dictionary, Parser.parseName(name));
        } catch (SqlException _) {
            // It is a literal or an operator.
            return null;
        }
    }

    private static Stream<String> columnsOf(@Nullable Relation relation) {
        List<ColumnDef> columns = switch (relation) {
            case TableDef table -> table.liveColumns();
            case ViewDef view -> view.columns();
            case VirtualTable view -> view.columns();
            case null, default -> List.of();
        };
        return columns.stream().map(column -> Identifiers.quote(column.name()));
    }

    private static Stream<String> inCaseOf(String word, Stream<String> keywords) {
        return word.equals(word.toLowerCase(Locale.ROOT))
                ? keywords
                : keywords.map(keyword -> keyword.toUpperCase(Locale.ROOT));
    }

    /** The user need not know that a name takes quotes. */
    private static boolean starts(String candidate, String word) {
        String typed = word.replace("\"", "");
        return candidate.replace("\"", "").regionMatches(true, 0, typed, 0, typed.length());
    }

    private static List<String> tokens(String text) {
        return TOKEN.matcher(text).results().map(MatchResult::group).toList();
    }
}
