package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.operator.Context;
import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.schema.SchemaSession;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The writing side of one statement. Like an {@link Execution}, it serves run after run. */
public final class Writes {
    /** The context of every statement that changes rows. */
    public interface Owner extends Context {
        Writes writes();

        SchemaSession schema();
    }

    private final Map<Long, RowChanger> changers = new HashMap<>();
    private final ForeignKeyWork[] foreignKeys;
    private final Router[] routers;

    public Writes(List<Rules> tables, Owner context) {
        Map<ForeignKey, ForeignKeyWork> work = new LinkedHashMap<>();
        for (Rules rules : tables) {
            changers.put(
                    rules.table().definition().id(),
                    new RowChanger(
                            rules,
                            key -> work.computeIfAbsent(key, _ -> new ForeignKeyWork(key, this, context)),
                            context));
        }
        routers = changers.values().stream().map(RowChanger::router).toArray(Router[]::new);
        foreignKeys = work.values().toArray(ForeignKeyWork[]::new);
    }

    static RowChanger changerOf(StoredTable table, Execution execution) {
        return ((Owner) execution.context()).writes().changerOf(table);
    }

    RowChanger changerOf(StoredTable table) {
        return requireNonNull(changers.get(table.definition().id()));
    }

    /** Carries out the cascades, to any depth and without recursion, and then verifies the foreign keys. */
    public void finish() {
        boolean cascaded = false;
        for (boolean more = true; more; cascaded |= more) {
            more = false;
            for (ForeignKeyWork key : foreignKeys) {
                more |= key.cascade();
            }
        }
        for (ForeignKeyWork key : foreignKeys) {
            key.verify(cascaded);
        }
    }

    /** Ends a run, finished or not. */
    public void clear() {
        for (Router router : routers) {
            router.clear();
        }
        for (ForeignKeyWork key : foreignKeys) {
            key.clear();
        }
    }
}
