package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that defines, alters or removes objects of the schema. */
public sealed interface Ddl extends Statement {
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

    /** What a {@code CREATE} makes. */
    record NewRelation(QualifiedName name, boolean temporary, boolean ifNotExists) {}

    /** What an {@code ALTER} alters. */
    record Target(Kind kind, QualifiedName name, boolean ifExists) {}

    record IndexColumn(Name name, boolean descending, boolean nullsFirst) {}

    record CreateSchema(Name name, boolean ifNotExists) implements Ddl {}

    record RenameSchema(Name name, Name newName) implements Ddl {}

    record DropSchemas(List<Name> names, boolean ifExists, boolean cascade) implements Ddl {}

    record CreateTable(
            NewRelation table,
            List<TableElement> elements,
            @Nullable OnCommit onCommit) implements Ddl {}

    record CreateTableAs(
            NewRelation table,
            List<Name> columns,
            Query query,
            boolean withData,
            @Nullable OnCommit onCommit) implements Ddl {}

    record CreateIndex(
            @Nullable Name name, QualifiedName table, List<IndexColumn> columns, boolean unique, boolean ifNotExists)
            implements Ddl {}

    record CreateView(NewRelation view, boolean orReplace, List<Name> columns, Source<Query> query) implements Ddl {}

    record CreateSequence(NewRelation sequence, List<SequenceOption> options) implements Ddl {}

    record AlterSequence(Target target, List<SequenceOption> options) implements Ddl {}

    record AlterTable(Target target, List<TableAction> actions) implements Ddl {}

    record Rename(Target target, Name newName) implements Ddl {}

    record RenameColumn(Target target, Name column, Name newName) implements Ddl {}

    record RenameConstraint(Target target, Name constraint, Name newName) implements Ddl {}

    record SetSchema(Target target, Name schema) implements Ddl {}

    record Drop(Kind kind, List<QualifiedName> names, boolean ifExists, boolean cascade) implements Ddl {}

    record Truncate(List<QualifiedName> tables, boolean restartIdentity, boolean cascade) implements Ddl {}

    /** A null text removes the comment. */
    record Comment(Kind kind, QualifiedName name, @Nullable String text) implements Ddl {}

    record ColumnComment(
            QualifiedName table, Name column, @Nullable String text) implements Ddl {}

    record SchemaComment(Name schema, @Nullable String text) implements Ddl {}
}
