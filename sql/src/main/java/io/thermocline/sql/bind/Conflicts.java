package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.ColumnValue;
import io.thermocline.sql.table.Insert;
import io.thermocline.sql.table.StoredIndex;
import io.thermocline.sql.table.StoredTable;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Binds {@code ON CONFLICT}. */
final class Conflicts {
    private Conflicts() {}

    static Insert.OnConflict bind(Change.OnConflict clause, Target target, StoredTable table) {
        List<StoredIndex> arbiters = arbiters(clause, table);
        if (clause.assignments().isEmpty()) {
            return Insert.OnConflict.ignoring(arbiters);
        }
        if (clause.columns().isEmpty() && clause.constraint() == null) {
            throw new SqlException(
                            SqlState.SYNTAX_ERROR, "ON CONFLICT DO UPDATE requires columns or a constraint's name")
                    .at(clause.position());
        }
        Scope scope = target.scope();
        List<ColumnSlot> existing = scope.compilation.slotsFor(target.table(), target.alias());
        List<ColumnSlot> excluded = scope.compilation.slotsFor(target.table(), "excluded");
        Namespace both = target.columnsIn(existing)
                .and(Namespace.of(
                        new Namespace.Range(null, "excluded", Field.of(target.table(), excluded), Lockable.NOTHING)));
        List<ColumnValue> assignments = scope.seeing(both, () -> target.assignments(clause.assignments()));
        Expr condition = scope.seeing(both, () -> scope.condition(Clause.WHERE, clause.where(), "WHERE"));
        BitSet read = Exprs.slots(assignments.stream().map(ColumnValue::value).toList());
        read.or(Exprs.slots(condition));
        return new Insert.OnConflict(
                arbiters, ColumnSlot.among(existing, read), ColumnSlot.among(excluded, read), condition, assignments);
    }

    private static List<StoredIndex> arbiters(Change.OnConflict clause, StoredTable table) {
        TableDef definition = table.definition();
        Stream<IndexDef> unique = definition.indexes().stream()
                .filter(index -> index.isUnique() && index.placement().ready());
        Name constraint = clause.constraint();
        if (constraint != null) {
            return List.of(unique.filter(
                            index -> index.isConstraint() && index.name().equals(constraint.text()))
                    .map(index -> table.index(index.id()))
                    .findFirst()
                    .orElseThrow(() -> new SqlException(
                                    SqlState.UNDEFINED_OBJECT,
                                    "table \"" + definition.name() + "\" has no unique constraint \""
                                            + constraint.text() + "\"")
                            .at(constraint.position())));
        }
        Set<Integer> columns = clause.columns().stream()
                .map(name -> definition.column(name).number())
                .collect(Collectors.toSet());
        List<StoredIndex> matching = unique.filter(
                        index -> columns.isEmpty() || columns.equals(Set.copyOf(index.columns())))
                .map(index -> table.index(index.id()))
                .toList();
        if (matching.isEmpty() && !columns.isEmpty()) {
            throw new SqlException(
                            SqlState.INVALID_COLUMN_REFERENCE,
                            "there is no unique constraint matching the ON CONFLICT specification")
                    .at(clause.position());
        }
        return matching;
    }
}
