package io.thermocline.sql.bind;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.table.ForeignKey;
import io.thermocline.sql.table.Rules;
import io.thermocline.transaction.TableLock;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a statement may do to which tables, cascades included, and so which constraints it must uphold. */
final class WriteSet {
    private static final class Changes {
        final TableDef table;
        final Set<Integer> updated = new HashSet<>();
        boolean inserts;
        boolean deletes;

        Changes(TableDef table) {
            this.table = table;
        }

        boolean updatesAny(List<Integer> columns) {
            return !Collections.disjoint(updated, columns);
        }
    }

    private final Compilation compilation;
    private final Map<Long, Changes> tables = new LinkedHashMap<>();
    private final Deque<Changes> grown = new ArrayDeque<>();
    private final Map<ForeignKeyDef, ForeignKey> foreignKeys = new HashMap<>();

    WriteSet(Compilation compilation) {
        this.compilation = compilation;
    }

    void insert(TableDef table) {
        of(table).inserts = true;
    }

    void update(TableDef table, Collection<Integer> columns) {
        if (of(table).updated.addAll(columns)) {
            grown.add(of(table));
        }
    }

    void delete(TableDef table) {
        if (!of(table).deletes) {
            of(table).deletes = true;
            grown.add(of(table));
        }
    }

    private Changes of(TableDef table) {
        return tables.computeIfAbsent(table.id(), _ -> new Changes(table));
    }

    List<Rules> rules() {
        while (!grown.isEmpty()) {
            Changes parent = grown.remove();
            for (ForeignKeyDef key : dictionary().referencing(parent.table.id())) {
                if (parent.deletes) {
                    follow(key, key.onDelete(), true);
                }
                if (parent.updatesAny(key.parentColumns())) {
                    follow(key, key.onUpdate(), false);
                }
            }
        }
        return tables.values().stream().map(this::rulesOf).toList();
    }

    private void follow(ForeignKeyDef key, TableElement.Action action, boolean deleting) {
        TableDef child = dictionary().table(key.tableId());
        if (action == TableElement.Action.CASCADE && deleting) {
            delete(child);
        } else if (action != TableElement.Action.NO_ACTION && action != TableElement.Action.RESTRICT) {
            update(child, key.columns());
        }
    }

    private Rules rulesOf(Changes changes) {
        TableDef table = changes.table;
        List<CheckDef> checks = changes.inserts || !changes.updated.isEmpty() ? table.checks() : List.of();
        return new Rules(
                compilation.open(table, TableLock.ROW_EXCLUSIVE),
                checks.stream().map(check -> rowBinder(table).check(check)).toList(),
                table.foreignKeys().stream()
                        .filter(key -> changes.inserts || changes.updatesAny(key.columns()))
                        .map(this::open)
                        .toList(),
                dictionary().referencing(table.id()).stream()
                        .filter(key -> changes.deletes || changes.updatesAny(key.parentColumns()))
                        .map(this::open)
                        .toList());
    }

    private ForeignKey open(ForeignKeyDef key) {
        return foreignKeys.computeIfAbsent(key, _ -> {
            TableDef child = dictionary().table(key.tableId());
            Map<Integer, Expr> defaults = new HashMap<>();
            if (key.onDelete() == TableElement.Action.SET_DEFAULT
                    || key.onUpdate() == TableElement.Action.SET_DEFAULT) {
                key.columns()
                        .forEach(column -> defaults.put(
                                column,
                                rowBinder(child).defaultOf(child.columns().get(column))));
            }
            return new ForeignKey(
                    key,
                    compilation.open(child, TableLock.ROW_SHARE),
                    compilation.open(dictionary().table(key.parentId()), TableLock.ROW_SHARE),
                    defaults);
        });
    }

    private RowBinder rowBinder(TableDef table) {
        return new RowBinder(dictionary(), compilation.surroundings().path(), table);
    }

    private Dictionary dictionary() {
        return compilation.surroundings().dictionary();
    }
}
