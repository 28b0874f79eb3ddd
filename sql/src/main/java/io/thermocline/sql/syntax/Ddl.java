package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that defines, alters or removes objects of the schema. */
public sealed interface Ddl extends Statement
        permits Admin,
                Security,
                Ddl.AttachIndex,
                Ddl.CreateSchema,
                Ddl.RenameSchema,
                Ddl.DropSchemas,
                Ddl.CreateTable,
                Ddl.CreateTableAs,
                Ddl.CreatePartition,
                Ddl.CreateIndex,
                Ddl.CreateView,
                Ddl.CreateSequence,
                Ddl.AlterSequence,
                Ddl.AlterTable,
                Ddl.AlterPartitions,
                Ddl.Rename,
                Ddl.RenameColumn,
                Ddl.RenameConstraint,
                Ddl.SetSchema,
                Ddl.Drop,
                Ddl.Truncate,
                Ddl.Comment,
                Ddl.ColumnComment,
                Ddl.SchemaComment {
    /** The kinds of relation. They share one namespace in each schema. */
    enum Kind {
        TABLE,
        VIEW,
        INDEX,
        SEQUENCE
    }

    enum OnCommit {
        PRESERVE_ROWS,
        DELETE_ROWS,
        DROP
    }

    /** Whether an index has a tree for each partition, or one for all. */
    enum Reach {
        LOCAL,
        GLOBAL
    }

    /** Where the rows of a new table go. What is null was not said. */
    record Placement(
            @Nullable Name tablespace,
            @Nullable PartitionClause partitioning,
            @Nullable Boolean rowMovement) {}

    /** What a {@code CREATE} makes. */
    record NewRelation(QualifiedName name, boolean temporary, boolean ifNotExists) {}

    /** What an {@code ALTER} alters. */
    record Target(Kind kind, QualifiedName name, boolean ifExists) {}

    record IndexColumn(Name name, boolean descending, boolean nullsFirst) {}

    record CreateSchema(
            Name name, boolean ifNotExists, @Nullable Name owner) implements Ddl {}

    /** {@code ALTER INDEX ... ATTACH PARTITION}. */
    record AttachIndex(Target target, QualifiedName part) implements Ddl {}

    record RenameSchema(Name name, Name newName) implements Ddl {}

    record DropSchemas(List<Name> names, boolean ifExists, boolean cascade) implements Ddl {}

    record CreateTable(
            NewRelation table,
            List<TableElement> elements,
            @Nullable OnCommit onCommit,
            @Nullable Placement placement) implements Ddl {}

    record CreateTableAs(
            NewRelation table,
            List<Name> columns,
            Query query,
            boolean withData,
            @Nullable OnCommit onCommit,
            @Nullable Placement placement)
            implements Ddl {}

    /** {@code CREATE TABLE ... PARTITION OF}. */
    record CreatePartition(
            NewRelation table,
            QualifiedName parent,
            PartitionClause.Bounds bounds,
            @Nullable Name tablespace) implements Ddl {}

    record CreateIndex(
            @Nullable Name name,
            QualifiedName table,
            List<IndexColumn> columns,
            boolean unique,
            boolean ifNotExists,
            boolean concurrently,
            @Nullable Reach reach,
            @Nullable Name tablespace)
            implements Ddl {}

    record CreateView(NewRelation view, boolean orReplace, List<Name> columns, Source<Query> query) implements Ddl {}

    record CreateSequence(NewRelation sequence, List<SequenceOption> options) implements Ddl {}

    record AlterSequence(Target target, List<SequenceOption> options) implements Ddl {}

    record AlterTable(Target target, List<TableAction> actions) implements Ddl {}

    record AlterPartitions(Target target, PartitionAction action) implements Ddl {}

    record Rename(Target target, Name newName) implements Ddl {}

    record RenameColumn(Target target, Name column, Name newName) implements Ddl {}

    record RenameConstraint(Target target, Name constraint, Name newName) implements Ddl {}

    record SetSchema(Target target, Name schema) implements Ddl {}

    record Drop(Kind kind, List<QualifiedName> names, boolean ifExists, boolean cascade) implements Ddl {}

    /** {@code only} are those of the tables that have {@code ONLY} before them. */
    record Truncate(List<QualifiedName> tables, List<QualifiedName> only, boolean restartIdentity, boolean cascade)
            implements Ddl {}

    /** A null text removes the comment. */
    record Comment(Kind kind, QualifiedName name, @Nullable String text) implements Ddl {}

    record ColumnComment(
            QualifiedName table, Name column, @Nullable String text) implements Ddl {}

    record SchemaComment(Name schema, @Nullable String text) implements Ddl {}
}
