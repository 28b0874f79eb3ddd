package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.plan.Slots;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.table.LockRows;
import io.thermocline.sql.table.Recheck;
import io.thermocline.sql.table.TableUse;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Binds {@code FOR UPDATE} and its kin, and works out what to test again when a row turns out to have changed. */
final class RowLocking {
    private RowLocking() {}

    static Node apply(Node rows, List<Query.Locking> clauses, Lockable whole, Scope scope) {
        Map<TableUse, LockRows.Target> targets = new LinkedHashMap<>();
        for (Query.Locking clause : clauses) {
            String words = "FOR " + clause.strength().name().replace('_', ' ');
            Lockable chosen = clause.tables().isEmpty() || whole.uses().isEmpty() ? whole : Lockable.NOTHING;
            for (Name table : clause.tables()) {
                chosen = chosen.and(named(table, words, scope));
            }
            if (chosen.obstacle() != null) {
                throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, words + " " + chosen.obstacle())
                        .at(clause.position());
            }
            for (TableUse use : chosen.uses()) {
                scope.compilation.lock(use.table().definition(), TableLock.ROW_SHARE);
                scope.names.authority.require(use.table().definition(), Privilege.UPDATE);
                scope.compilation.noteChange("SELECT " + words, use.table().definition());
                targets.merge(use, target(use, clause), RowLocking::stricter);
            }
        }
        if (targets.isEmpty()) {
            return rows;
        }
        Recheck recheck = recheck(rows, targets.keySet(), scope.compilation.slots);
        List<Expr> read = new ArrayList<>(recheck.inputs());
        for (TableUse use : targets.keySet()) {
            // The row tells which partition it is in.
            read.addAll(use.table().isPartitioned() ? List.of(use.key(), use.image()) : List.of(use.key()));
        }
        List<LockRows.Target> all = List.copyOf(targets.values());
        return new Node.Effect(rows, read, List.of(), (plan, _) -> new LockRows(plan, all, recheck));
    }

    private static Lockable named(Name table, String words, Scope scope) {
        Namespace.Range range = scope.visible.range(new QualifiedName(null, table.text(), table.position()));
        if (range == null) {
            throw new SqlException(
                            SqlState.UNDEFINED_TABLE,
                            "relation \"" + table.text() + "\" in " + words + " clause not found in FROM clause")
                    .at(table.position());
        }
        return range.lockable().equals(Lockable.NOTHING)
                ? new Lockable(List.of(), "can be applied only to tables, and to queries and views of them")
                : range.lockable();
    }

    private static LockRows.Target target(TableUse use, Query.Locking clause) {
        RowLock mode = switch (clause.strength()) {
            case KEY_SHARE -> RowLock.KEY_SHARE;
            case SHARE -> RowLock.SHARE;
            case NO_KEY_UPDATE, UPDATE -> RowLock.UPDATE;
        };
        WhenLocked whenLocked = switch (clause.onLocked()) {
            case WAIT -> WhenLocked.WAIT;
            case NOWAIT -> WhenLocked.FAIL;
            case SKIP -> WhenLocked.SKIP;
        };
        return new LockRows.Target(use, mode, whenLocked);
    }

    private static LockRows.Target stricter(LockRows.Target one, LockRows.Target other) {
        RowLock mode = one.mode().compareTo(other.mode()) > 0 ? one.mode() : other.mode();
        boolean firstDecides = one.whenLocked() == WhenLocked.FAIL || other.whenLocked() == WhenLocked.WAIT;
        return new LockRows.Target(one.use(), mode, firstDecides ? one.whenLocked() : other.whenLocked());
    }

    /** The computed columns and the conditions of a node that depend on the rows of these tables. */
    static Recheck recheck(Node rows, Collection<TableUse> changing, Slots slots) {
        BitSet tainted = new BitSet();
        changing.forEach(use -> tainted.or(Exprs.slots(use.slots())));
        List<Assignment> refresh = new ArrayList<>();
        List<Expr> conditions = new ArrayList<>();
        gather(rows, tainted, refresh, conditions);
        Predicate<Expr> isLink = condition ->
                Exprs.slots(condition).stream().anyMatch(slot -> !tainted.get(slot) && slots.fills(rows, slot));
        return new Recheck(
                refresh,
                Junction.and(conditions.stream().filter(isLink.negate()).toList()),
                Junction.and(conditions.stream().filter(isLink).toList()));
    }

    private static void gather(Node node, BitSet tainted, List<Assignment> refresh, List<Expr> conditions) {
        boolean filters =
                node instanceof Node.Filter || (node instanceof Node.Join join && join.kind() == JoinKind.INNER);
        if (node instanceof Node.Join join) {
            gather(join.left(), tainted, refresh, conditions);
            if (filters) {
                gather(join.right(), tainted, refresh, conditions);
            }
        } else if (filters || node instanceof Node.Project || node instanceof Node.Sort || node instanceof Node.Limit) {
            gather(node.inputs().getFirst(), tainted, refresh, conditions);
        }
        if (filters) {
            Junction.conjuncts(node.expressions().getFirst()).stream()
                    .filter(condition -> Exprs.slots(condition).intersects(tainted))
                    .forEach(conditions::add);
        } else if (node instanceof Node.Project project) {
            for (Assignment column : project.assignments()) {
                if (Exprs.slots(column.value()).intersects(tainted)) {
                    refresh.add(column);
                    tainted.set(column.slot().index());
                }
            }
        }
    }
}
