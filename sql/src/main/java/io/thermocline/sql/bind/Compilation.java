package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.plan.CommonQuery;
import io.thermocline.sql.plan.InnerQuery;
import io.thermocline.sql.plan.Slots;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.StoredTable;
import io.thermocline.sql.table.TableUse;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the binders of one statement share, and what they gather for the planner. */
final class Compilation {
    /** The most queries that may lie one within the other, those of views included. */
    private static final int MAX_NESTING = 150;

    /** Views that each read another twice double with every level, and would soon fill the heap. */
    private static final int MAX_VIEW_USES = 5000;

    final Slots slots = new Slots();
    final Coercions coercions;
    final List<TableUse> uses = new ArrayList<>();
    final List<@Nullable InnerQuery> subqueries = new ArrayList<>();
    final List<CommonQuery> changes = new ArrayList<>();
    final Set<Compiled.Lock> locks = new LinkedHashSet<>();
    final WriteSet writes = new WriteSet(this);

    @Nullable
    String change;

    boolean hasEffects;

    private final @Nullable Surroundings surroundings;
    private final Map<Long, StoredTable> opened = new HashMap<>();
    private int nesting;
    private int nextId;
    private int viewUses;

    Compilation(Surroundings surroundings, List<SqlType> parameters) {
        this.surroundings = surroundings;
        this.coercions = new Coercions(parameters, surroundings.zone());
    }

    /** For expressions that read no table. */
    Compilation() {
        this.surroundings = null;
        this.coercions = new Coercions(List.of(), null);
    }

    Surroundings surroundings() {
        return requireNonNull(surroundings, "a lone expression reads no table");
    }

    void lock(Relation relation, TableLock mode) {
        Compiled.Lock lock = new Compiled.Lock(relation.id(), mode);
        if (locks.add(lock)) {
            surroundings().locker().accept(lock);
        }
    }

    StoredTable open(TableDef table, TableLock mode) {
        lock(table, mode);
        return opened.computeIfAbsent(table.id(), _ -> surroundings().tables().open(table));
    }

    TableUse use(TableDef table, String alias, long partition, TableLock mode) {
        TableUse use = new TableUse(
                open(table, mode),
                alias,
                partition,
                slotsFor(table, alias),
                slots.add(SqlType.BYTEA, alias + ".key"),
                slots.add(SqlType.BYTEA, alias + ".row"));
        uses.add(use);
        return use;
    }

    List<ColumnSlot> slotsFor(TableDef table, String alias) {
        return table.liveColumns().stream()
                .map(column -> new ColumnSlot(column.number(), slots.add(column.type(), alias + "." + column.name())))
                .toList();
    }

    /** Notes that the statement changes or locks rows of a table. */
    void noteChange(String command, TableDef table) {
        hasEffects = true;
        if (change == null && !table.isTemporary()) {
            change = command;
        }
    }

    /** An id for a common table or a recursion. */
    int newId() {
        return nextId++;
    }

    void countViewUse() {
        if (++viewUses > MAX_VIEW_USES) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    "the statement and its views use views more than " + MAX_VIEW_USES + " times");
        }
    }

    <T> T nested(Supplier<T> binding) {
        if (++nesting > MAX_NESTING) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX, "queries and views are nested more than " + MAX_NESTING + " deep");
        }
        T bound = binding.get();
        nesting--;
        return bound;
    }
}
