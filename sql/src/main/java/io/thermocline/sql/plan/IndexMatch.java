package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.InSet;
import io.thermocline.sql.expression.IsNull;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.KeyRange;
import io.thermocline.sql.table.StoredIndex;
import io.thermocline.sql.table.TableScan;
import io.thermocline.sql.table.TableUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How far one index serves the conditions and the order that are asked of a table. */
final class IndexMatch {
    final StoredIndex index;
    final KeyRange range;

    /** The conditions that remain to be tested on each row. */
    final List<Expr> residual;

    /** How many ranges are read. */
    final double seeks;

    private final TableUse use;
    private final List<Expr> conditions;
    private final List<Restriction> restrictions;
    private final List<Restriction> chosen = new ArrayList<>();

    IndexMatch(TableUse use, StoredIndex index, List<Expr> conditions, List<Restriction> restrictions) {
        this.use = use;
        this.index = index;
        this.conditions = conditions;
        this.restrictions = restrictions;
        List<KeyRange.Point> points = new ArrayList<>();
        KeyRange.Bound low = null;
        KeyRange.Bound high = null;
        double combinations = 1;
        for (IndexDef.Part part : index.parts()) {
            Restriction point = choose(part, Restriction.Kind.EQUAL, Restriction.Kind.NULL, Restriction.Kind.ANY_OF);
            if (point == null) {
                low = bound(choose(part, Restriction.Kind.LOW));
                high = bound(choose(part, Restriction.Kind.HIGH));
                break;
            }
            if (point.kind() == Restriction.Kind.ANY_OF) {
                points.add(new KeyRange.AnyOf((InSet) point.value()));
                combinations *= Estimator.length((InSet) point.value());
            } else {
                points.add(
                        point.kind() == Restriction.Kind.NULL
                                ? new KeyRange.Null()
                                : new KeyRange.Equal(point.value()));
            }
        }
        this.seeks = Math.max(1, combinations);
        this.range = new KeyRange(
                points,
                low,
                high,
                chosen.stream().map(Restriction::condition).distinct().toList());
        this.residual = new ArrayList<>(conditions);
        chosen.stream().filter(Restriction::exact).forEach(used -> residual.remove(used.condition()));
    }

    /** Takes a restriction on the column, of the first of these kinds that there is. */
    private @Nullable Restriction choose(IndexDef.Part part, Restriction.Kind... kinds) {
        int slot = slotOf(part.column()).index();
        Optional<Restriction> best = restrictions.stream()
                .filter(each -> each.slot() == slot && List.of(kinds).contains(each.kind()))
                .min(Comparator.comparing(Restriction::kind).thenComparing(IndexMatch::isOnlyNotNull));
        best.ifPresent(chosen::add);
        return best.orElse(null);
    }

    private static boolean isOnlyNotNull(Restriction restriction) {
        return restriction.condition() instanceof Not(IsNull _);
    }

    private static KeyRange.@Nullable Bound bound(@Nullable Restriction restriction) {
        return restriction == null ? null : new KeyRange.Bound(restriction.value(), restriction.inclusive());
    }

    /** What it has taken on the last column that it restricts. */
    List<Restriction> lastColumnsRestrictions() {
        return chosen.stream()
                .filter(each -> each.slot() == chosen.getLast().slot())
                .toList();
    }

    boolean isLookup() {
        return range.isLookupIn(index);
    }

    boolean findsOneRow() {
        return isLookup() && range.points().stream().allMatch(KeyRange.Equal.class::isInstance);
    }

    /** The direction in which the scan gives this order, or null if neither does. */
    TableScan.@Nullable Direction directionFor(List<SortKey> order) {
        if (order.isEmpty() || findsOneRow()) {
            return TableScan.Direction.ANY;
        }
        if (gives(order, false)) {
            return TableScan.Direction.FORWARD;
        }
        return gives(order, true) ? TableScan.Direction.BACKWARD : null;
    }

    private boolean gives(List<SortKey> order, boolean backward) {
        Deque<IndexDef.Part> parts = new ArrayDeque<>(index.parts());
        StoredIndex primary = use.table().primary();
        if (!index.isUnique() && !index.isPrimary() && !index.mayHaveLongKeys() && !primary.mayHaveLongKeys()) {
            parts.addAll(primary.parts());
        }
        BitSet settled = new BitSet();
        for (Restriction each : restrictions) {
            if (each.kind() == Restriction.Kind.EQUAL || each.kind() == Restriction.Kind.NULL) {
                settled.set(each.slot());
            }
        }
        for (SortKey key : order) {
            if (!(Exprs.unwrapped(key.value()) instanceof Slot slot)) {
                return false;
            }
            if (settled.get(slot.index())) {
                continue;
            }
            parts.removeIf(part -> settled.get(slotOf(part.column()).index()));
            IndexDef.Part part = parts.poll();
            if (part == null) {
                // Nothing is left to order once a whole primary key is in order.
                return index.isUnique() && index.definition().role() == IndexDef.Role.PRIMARY_KEY;
            }
            if (!slotOf(part.column()).equals(slot)
                    || (part.descending() != backward) != key.descending()
                    || ((part.nullsFirst() != backward) != key.nullsFirst() && mayBeNull(part.column()))) {
                return false;
            }
            settled.set(slot.index());
        }
        return true;
    }

    private boolean mayBeNull(int column) {
        BitSet slot = Exprs.slots(slotOf(column));
        return !use.table().definition().columns().get(column).notNull()
                && conditions.stream().noneMatch(condition -> Conditions.rejectsNulls(condition, slot));
    }

    private Slot slotOf(int column) {
        for (ColumnSlot each : use.columns()) {
            if (each.column() == column) {
                return each.slot();
            }
        }
        throw new IllegalStateException("an index covers a dropped column");
    }
}
