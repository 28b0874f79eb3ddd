package io.thermocline.sql.bind;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.ColumnValue;
import io.thermocline.sql.table.Modify;
import io.thermocline.sql.table.Recheck;
import io.thermocline.sql.table.TableUse;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds {@code UPDATE} and {@code DELETE}. */
final class ChangeBinder {
    private final Target target;
    private final Scope scope;
    private final TableUse use;
    private final Node rows;

    /** The tables of {@code FROM} or {@code USING}. */
    private final Namespace others;

    private ChangeBinder(Change change, String command, List<From> from, @Nullable Term where, Scope outer) {
        this.scope = outer.inner();
        this.target = Target.of(change.table(), command, scope);
        this.use = scope.compilation.use(target.table(), target.alias(), target.partition(), TableLock.ROW_EXCLUSIVE);
        Node joined = new FromBinder(scope).bind(new Node.Scan(use), from);
        this.others = scope.visible;
        scope.visible = target.columnsIn(use.columns()).and(others);
        this.rows = Subqueries.filter(scope.compilation, joined, scope.condition(Clause.WHERE, where, "WHERE"));
    }

    static Selection bind(Change.Update update, Scope outer) {
        ChangeBinder binder = new ChangeBinder(update, "UPDATE", update.from(), update.where(), outer);
        return binder.modify(binder.target.assignments(update.assignments()), update.returning());
    }

    static Selection bind(Change.Delete delete, Scope outer) {
        ChangeBinder binder = new ChangeBinder(delete, "DELETE", delete.using(), delete.where(), outer);
        outer.compilation.writes.delete(binder.target.table());
        return binder.modify(List.of(), delete.returning());
    }

    private Selection modify(List<ColumnValue> assignments, List<QueryBody.Item> returning) {
        List<ColumnSlot> returned =
                returning.isEmpty() ? List.of() : scope.compilation.slotsFor(target.table(), target.alias());
        List<Field> fields =
                target.returning(returning, target.columnsIn(returned).and(others));
        Recheck recheck = RowLocking.recheck(rows, List.of(use), scope.compilation.slots);
        List<Expr> read = new ArrayList<>(recheck.inputs());
        read.addAll(List.of(use.key(), use.image()));
        assignments.forEach(assignment -> read.add(assignment.value()));
        Node node = new Node.Effect(
                rows,
                read,
                Target.slotsOf(returned),
                (plan, needed) -> new Modify(plan, use, assignments, recheck, ColumnSlot.among(returned, needed)));
        return new Selection(node, fields, Lockable.NOTHING);
    }
}
