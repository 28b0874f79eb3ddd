package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The forms of {@code ALTER TABLE} that concern where its rows lie. Each is a statement by itself. */
public sealed interface PartitionAction {
    /** What {@code ACCESS READ} goes on with. */
    enum Access {
        WRITE,
        APPEND,
        ONLY
    }

    /** {@code MOVE TO} a tablespace, or {@code DROP} if there is none. */
    record Rule(@Nullable Name tablespace, Term age) {}

    record Add(PartitionClause.Partition partition) implements PartitionAction {}

    record Coalesce() implements PartitionAction {}

    /** {@code taken} are the bounds of the first result: {@code AT} reads as {@code LESS THAN}. */
    record Split(
            Name partition,
            PartitionClause.Bounds taken,
            PartitionClause.Partition first,
            PartitionClause.Partition second)
            implements PartitionAction {}

    record Merge(List<Name> partitions, PartitionClause.Partition result) implements PartitionAction {}

    record Move(Name partition, Name tablespace) implements PartitionAction {}

    record SetTablespace(Name tablespace) implements PartitionAction {}

    record Drop(Name partition) implements PartitionAction {}

    record Truncate(Name partition) implements PartitionAction {}

    record Rename(Name partition, Name newName) implements PartitionAction {}

    record Attach(QualifiedName table, PartitionClause.Bounds bounds) implements PartitionAction {}

    record Detach(QualifiedName partition) implements PartitionAction {}

    record Exchange(Name partition, QualifiedName table) implements PartitionAction {}

    /** With no partition, it is about the whole table. */
    record SetAccess(@Nullable Name partition, Access access) implements PartitionAction {}

    record SetRowMovement(boolean enabled) implements PartitionAction {}

    /** With no rules it is {@code RESET LIFECYCLE}. */
    record SetLifecycle(List<Rule> rules) implements PartitionAction {}

    record ApplyLifecycle() implements PartitionAction {}
}
