package io.thermocline.sql.syntax;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.misc.IntervalSet;

/** The keywords and punctuation, as the grammar declares them. */
final class Keywords {
    private static final Map<String, Integer> WORDS = new HashMap<>();
    private static final Map<String, Integer> PUNCTUATION = new HashMap<>();
    private static final Set<String> RESERVED = new HashSet<>();
    private static final BitSet WORD_TYPES = new BitSet();

    private static final IntervalSet NAME_TYPES =
            SqlParser._ATN.nextTokens(SqlParser._ATN.ruleToStartState[SqlParser.RULE_name]);

    static {
        WORD_TYPES.set(SqlParser.IDENTIFIER);
        for (int type = 1; type <= SqlParser.VOCABULARY.getMaxTokenType(); type++) {
            String literal = SqlParser.VOCABULARY.getLiteralName(type);
            if (literal != null) {
                PUNCTUATION.put(literal.substring(1, literal.length() - 1), type);
            } else if (type >= SqlParser.ABORT) {
                // ANTLR keeps a few names for itself, and those end in an underscore.
                String word = SqlParser.VOCABULARY
                        .getSymbolicName(type)
                        .toLowerCase(Locale.ROOT)
                        .replaceFirst("_$", "");
                WORDS.put(word, type);
                WORD_TYPES.set(type);
                if (!NAME_TYPES.contains(type)) {
                    RESERVED.add(word);
                }
            }
        }
    }

    private Keywords() {}

    /** The token type of a word in lower case. */
    static int typeOfWord(String word) {
        Integer type = WORDS.get(word);
        return type == null ? SqlParser.IDENTIFIER : type;
    }

    static int typeOfSymbol(String symbol) {
        Integer type = PUNCTUATION.get(symbol);
        return type == null ? SqlParser.SYMBOL : type;
    }

    static boolean isWord(int type) {
        return type > 0 && WORD_TYPES.get(type);
    }

    /** Whether it is a name, and not also a keyword that a value may follow. */
    static boolean isOnlyOperand(int type) {
        return switch (type) {
            case SqlParser.BY,
                    SqlParser.ESCAPE,
                    SqlParser.FIRST,
                    SqlParser.GROUPS,
                    SqlParser.NEXT,
                    SqlParser.RANGE,
                    SqlParser.ROWS,
                    SqlParser.ZONE -> false;
            default -> NAME_TYPES.contains(type);
        };
    }

    static Set<String> all() {
        return Collections.unmodifiableSet(WORDS.keySet());
    }

    static Set<String> reserved() {
        return Collections.unmodifiableSet(RESERVED);
    }
}
