package io.thermocline.sql.syntax;

import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.TableElement.Copied;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Makes the parts of {@link Ddl} that the grammar reads more loosely than they may be written. */
final class Definitions {
    private Definitions() {}

    static Ddl.IndexColumn indexColumn(Query.Order key) {
        return new Ddl.IndexColumn(indexedColumn(key.term()), key.descending(), key.nullsFirst());
    }

    static List<Name> indexedColumns(List<Term> keys) {
        return keys.stream().map(Definitions::indexedColumn).toList();
    }

    private static Name indexedColumn(Term key) {
        if (key instanceof Term.Column column && column.table() == null) {
            return nameOf(column);
        }
        throw SqlException.unsupported("an index on an expression").at(key.position());
    }

    static List<Name> keyColumns(List<Term> keys) {
        return keys.stream().map(Definitions::keyColumn).toList();
    }

    private static Name keyColumn(Term key) {
        if (key instanceof Term.Column column && column.table() == null) {
            return nameOf(column);
        }
        throw SqlException.unsupported("an expression in a partition key")
                .withHint("Store its value in a column, and partition by that.")
                .at(key.position());
    }

    static PartitionClause.Bounds listed(List<Term> values, int position) {
        return values.size() == 1 && values.getFirst() instanceof Term.Default
                ? new PartitionClause.Rest(position)
                : new PartitionClause.In(values, position);
    }

    static Ddl.Reach reach(Ddl.@Nullable Reach earlier, Token word) {
        if (earlier != null) {
            throw redundant(word.getStartIndex());
        }
        return GrammarSupport.constant(Ddl.Reach.class, word);
    }

    static long bytes(Token size) {
        try {
            return Sizes.parse(size.getText());
        } catch (RefusedException e) {
            throw new SqlException(SqlState.INVALID_PARAMETER, String.valueOf(e.getMessage())).at(size.getStartIndex());
        }
    }

    /** Refuses the second clause of a kind. */
    static void once(Set<Integer> seen, int kind, Token first) {
        if (!seen.add(kind)) {
            throw redundant(first.getStartIndex());
        }
    }

    private static SqlException redundant(int position) {
        return SyntaxErrors.of("conflicting or redundant options", position);
    }

    static Ddl columnComment(Term target, @Nullable String text) {
        if (target instanceof Term.Column column && column.table() != null) {
            return new Ddl.ColumnComment(column.table(), nameOf(column), text);
        }
        throw SyntaxErrors.of("column name must be qualified", target.position());
    }

    static SequenceOption ownedBy(Term owner) {
        if (owner instanceof Term.Column column
                && (column.table() != null || column.name().equals("none"))) {
            return new SequenceOption.OwnedBy(column.table(), column.table() == null ? null : nameOf(column));
        }
        throw SyntaxErrors.of("invalid OWNED BY option", owner.position())
                .withHint("Specify OWNED BY table.column or OWNED BY NONE.");
    }

    static void addOption(List<SequenceOption> options, SequenceOption option, int position) {
        if (options.stream().anyMatch(option.getClass()::isInstance)) {
            throw redundant(position);
        }
        options.add(option);
    }

    /** Applies one {@code INCLUDING} or {@code EXCLUDING}. */
    static void copy(Set<Copied> copied, boolean including, Name what) {
        Set<Copied> named = switch (what.text()) {
            case "all" -> EnumSet.allOf(Copied.class);
            case "comments", "constraints", "defaults", "identity", "indexes" ->
                Set.of(Copied.valueOf(what.text().toUpperCase(Locale.ROOT)));
            // No table has any of these, so there is nothing to copy.
            case "compression", "generated", "statistics", "storage" -> Set.of();
            default -> throw SyntaxErrors.of(SyntaxErrors.PLAIN + " at or near \"" + what + "\"", what.position());
        };
        if (including) {
            copied.addAll(named);
        } else {
            copied.removeAll(named);
        }
    }

    private static Name nameOf(Term.Column column) {
        return new Name(column.name(), column.position());
    }
}
