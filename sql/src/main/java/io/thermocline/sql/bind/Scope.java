package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.operator.FunctionScan;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One level of query: what its expressions can see, and the aggregates and windows that they have called so far. */
final class Scope {
    final Compilation compilation;
    final Names names;
    final @Nullable Scope outer;
    final Map<String, CommonTables.Entry> commonTables = new HashMap<>();
    final Grouping grouping = new Grouping(this);
    final Windows windows = new Windows(this);
    final List<FunctionScan.Source> setCalls = new ArrayList<>();
    final TermBinder terms = new TermBinder(this);

    Namespace visible = Namespace.EMPTY;
    Clause clause = Clause.FROM;

    /** The slots of this level that names have been resolved to, from here or from subqueries. */
    private final BitSet referenced = new BitSet();

    private Scope(Compilation compilation, Names names, @Nullable Scope outer) {
        this.compilation = compilation;
        this.names = names;
        this.outer = outer;
    }

    static Scope top(Compilation compilation, Names names) {
        return new Scope(compilation, names, null);
    }

    Scope inner() {
        return new Scope(compilation, names, this);
    }

    <T> T in(Clause place, Supplier<T> binding) {
        Clause before = clause;
        clause = place;
        T bound = binding.get();
        clause = before;
        return bound;
    }

    <T> T seeing(Namespace columns, Supplier<T> binding) {
        Namespace before = visible;
        visible = columns;
        T bound = binding.get();
        visible = before;
        return bound;
    }

    Expr bind(Clause place, Term term) {
        return in(place, () -> terms.bind(term));
    }

    Expr condition(Clause place, @Nullable Term term, String construct) {
        return term == null ? Constant.TRUE : in(place, () -> terms.condition(term, construct));
    }

    Field resolve(Term.Column column) {
        QualifiedName table = column.table();
        for (Scope scope = this; scope != null; scope = scope.outer) {
            Namespace.Range range = table == null ? null : scope.visible.range(table);
            if (table == null || range != null) {
                Field field = Namespace.find(range == null ? scope.visible.fields() : range.fields(), column.name());
                if (field != null) {
                    return refer(scope, field);
                }
                if (range != null) {
                    throw undefined(table + "." + column.name(), column.name(), range.fields().stream());
                }
            }
        }
        if (table != null) {
            throw missingTable(table);
        }
        if (clause == Clause.DEFAULT || clause == Clause.BOUND) {
            throw clause.refusal(SqlState.FEATURE_NOT_SUPPORTED, "column references");
        }
        if (visible.range(new QualifiedName(null, column.name(), column.position())) != null) {
            throw SqlException.unsupported("a reference to a whole row");
        }
        throw undefined(
                '"' + column.name() + '"', column.name(), levels().flatMap(scope -> scope.visible.fields().stream()));
    }

    List<Field> expand(Term.Star star) {
        QualifiedName table = star.table();
        if (table == null) {
            if (visible.ranges().isEmpty() && visible.fields().isEmpty()) {
                throw new SqlException(SqlState.SYNTAX_ERROR, "SELECT * with no tables specified is not valid")
                        .at(star.position());
            }
            return visible.fields().stream()
                    .filter(Field::isInStar)
                    .map(field -> refer(this, field))
                    .toList();
        }
        for (Scope scope : levels().toList()) {
            Namespace.Range range = scope.visible.range(table);
            if (range != null) {
                return range.fields().stream()
                        .filter(Field::isInStar)
                        .map(field -> refer(scope, field))
                        .toList();
            }
        }
        throw missingTable(table).at(star.position());
    }

    private Field refer(Scope owner, Field field) {
        names.noteUse(field);
        // A subquery is closed by the time that its outer query's expressions are rewritten for grouping.
        Field seen = !owner.equals(this) && owner.clause.seesGroups()
                ? field.withValue(owner.grouping.ofGroup(field.value()))
                : field;
        Exprs.forEachSlot(seen.value(), slot -> owner.referenced.set(slot.index()));
        return seen;
    }

    /** The innermost level whose columns these read: the one that an aggregate of them belongs to. */
    Scope levelOf(List<Expr> values) {
        BitSet read = Exprs.slots(values);
        return levels().filter(scope -> scope.referenced.intersects(read))
                .findFirst()
                .orElse(this);
    }

    /** Refuses a count or offset that reads this level's columns. */
    void requireRowIndependent(Expr value, String construct) {
        if (referenced.intersects(Exprs.slots(value))) {
            throw new SqlException(
                    SqlState.INVALID_COLUMN_REFERENCE, "argument of " + construct + " must not contain variables");
        }
    }

    /** This scope and those around it, from the inside out. */
    Stream<Scope> levels() {
        return Stream.iterate(Optional.of(this), Optional::isPresent, scope -> scope.map(each -> each.outer))
                .map(Optional::orElseThrow);
    }

    private static SqlException undefined(String shown, String name, Stream<Field> known) {
        return new SqlException(SqlState.UNDEFINED_COLUMN, "column " + shown + " does not exist")
                .withHint(Spelling.hint(name, known.map(Field::name).toList()));
    }

    private SqlException missingTable(QualifiedName table) {
        List<String> known = levels().flatMap(scope -> scope.visible.ranges().stream())
                .map(Namespace.Range::name)
                .toList();
        return new SqlException(
                        SqlState.UNDEFINED_TABLE, "missing FROM-clause entry for table \"" + table.name() + "\"")
                .withHint(Spelling.hint(table.name(), known));
    }
}
