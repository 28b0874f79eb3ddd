package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.SequenceOption;
import io.thermocline.transaction.TableLock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Empties tables by giving them new trees, in a time that does not depend on their rows. */
final class Truncation {
    private final DdlContext context;
    private final Lookup lookup;

    Truncation(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    void truncate(Ddl.Truncate truncate) {
        Set<Long> named = new LinkedHashSet<>();
        for (QualifiedName name : truncate.tables()) {
            named.add(Kinds.table(lookup.require(name, TableLock.ACCESS_EXCLUSIVE))
                    .id());
        }
        lookup.lockAll(() -> withChildren(named, truncate.cascade()), TableLock.ACCESS_EXCLUSIVE);
        for (long id : withChildren(named, truncate.cascade())) {
            TableDef table = lookup.dictionary().table(id);
            if (!named.contains(id)) {
                context.notice("truncate cascades to table \"" + table.name() + "\"");
            }
            new TableEdit(context, table).empty();
            if (truncate.restartIdentity()) {
                Sequences sequences = new Sequences(context);
                for (SequenceDef sequence : sequences.lockOwnedBy(table)) {
                    sequences.change(sequence, List.of(new SequenceOption.Restart(null)));
                }
            }
        }
    }

    private Set<Long> withChildren(Set<Long> named, boolean cascade) {
        Set<Long> all = new LinkedHashSet<>(named);
        Deque<Long> unvisited = new ArrayDeque<>(named);
        while (!unvisited.isEmpty()) {
            for (ForeignKeyDef key : lookup.dictionary().referencing(unvisited.remove())) {
                if (all.add(key.tableId())) {
                    if (!cascade) {
                        throw referenced(key);
                    }
                    unvisited.add(key.tableId());
                }
            }
        }
        return all;
    }

    private SqlException referenced(ForeignKeyDef key) {
        String child = lookup.dictionary().table(key.tableId()).name();
        String parent = lookup.dictionary().table(key.parentId()).name();
        return new SqlException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "cannot truncate a table referenced in a foreign key constraint")
                .withDetail("Table \"" + child + "\" references \"" + parent + "\".")
                .withHint("Truncate table \"" + child + "\" at the same time, or use TRUNCATE ... CASCADE.");
    }
}
