package io.thermocline.sql.syntax;

import java.util.HashSet;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Collects the clauses that follow a table's columns. They may come in any order, but only once. */
final class TableOptions {
    private final Set<Integer> seen = new HashSet<>();
    Ddl.@Nullable OnCommit onCommit;

    @Nullable
    PartitionClause partitioning;

    @Nullable
    Name tablespace;

    @Nullable
    Boolean rowMovement;

    void note(Token first) {
        Definitions.once(seen, first.getType() == SqlParser.DISABLE ? SqlParser.ENABLE : first.getType(), first);
    }

    Ddl.@Nullable Placement placement() {
        return partitioning == null && tablespace == null && rowMovement == null
                ? null
                : new Ddl.Placement(tablespace, partitioning, rowMovement);
    }
}
