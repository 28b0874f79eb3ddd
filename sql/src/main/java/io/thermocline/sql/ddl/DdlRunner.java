package io.thermocline.sql.ddl;

import io.thermocline.sql.access.Privileges;
import io.thermocline.sql.access.Roles;
import io.thermocline.sql.admin.AdminRunner;
import io.thermocline.sql.syntax.Admin;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Security;

/** Runs the statements that define things. */
public final class DdlRunner {
    private DdlRunner() {}

    /**
     * Runs a statement in the session's transaction. If it throws, the session must undo its edits and writes.
     *
     * @return the rows that {@code CREATE TABLE AS} wrote, or else 0
     */
    public static long run(Ddl statement, DdlContext context) {
        switch (statement) {
            case Ddl.CreateTableAs create -> {
                return new TableCreator(context).create(create);
            }
            case Ddl.CreateTable create -> new TableCreator(context).create(create);
            case Admin admin -> AdminRunner.run(admin, context);
            case Security.CreateRole create -> new Roles(context).create(create);
            case Security.AlterRole alter -> new Roles(context).alter(alter);
            case Security.RenameRole rename -> new Roles(context).rename(rename);
            case Security.DropRoles drop -> new Roles(context).drop(drop);
            case Security.Membership change -> new Roles(context).change(change);
            case Security.Privileges change -> new Privileges(context).change(change);
            case Security.RelationOwner change -> new Privileges(context).setOwner(change);
            case Security.SchemaOwner change -> new Privileges(context).setOwner(change);
            case Ddl.AttachIndex attach -> Echoes.attach(attach, context);
            case Ddl.CreatePartition create -> new PartitionAdder(context).create(create);
            case Ddl.AlterPartitions alter -> new PartitionAlterer(context).run(alter);
            case Ddl.CreateIndex create -> new TableCreator(context).create(create);
            case Ddl.CreateView create -> new Views(context).create(create);
            case Ddl.CreateSequence create -> new Sequences(context).create(create);
            case Ddl.CreateSchema create -> new Schemas(context).create(create);
            case Ddl.AlterTable alter -> TableAlterer.run(alter, context);
            case Ddl.AlterSequence alter -> new Sequences(context).alter(alter);
            case Ddl.Rename rename -> new Renames(context).rename(rename);
            case Ddl.RenameColumn rename -> new Renames(context).rename(rename);
            case Ddl.RenameConstraint rename -> new Renames(context).rename(rename);
            case Ddl.RenameSchema rename -> new Schemas(context).rename(rename);
            case Ddl.SetSchema move -> new Renames(context).move(move);
            case Ddl.Drop drop -> new Drops(context).drop(drop);
            case Ddl.DropSchemas drop -> new Schemas(context).drop(drop);
            case Ddl.Truncate truncate -> new Truncation(context).truncate(truncate);
            case Ddl.Comment comment -> new Comments(context).set(comment);
            case Ddl.ColumnComment comment -> new Comments(context).set(comment);
            case Ddl.SchemaComment comment -> new Comments(context).set(comment);
        }
        return 0;
    }

    /** PostgreSQL's command tag, such as "CREATE TABLE". */
    public static String command(Ddl statement) {
        return switch (statement) {
            case Admin.CreateTablespace _ -> "CREATE TABLESPACE";
            case Admin.AlterTablespace _ -> "ALTER TABLESPACE";
            case Admin.DropTablespace _ -> "DROP TABLESPACE";
            case Admin.AlterSystem _ -> "ALTER SYSTEM";
            case Security.CreateRole _ -> "CREATE ROLE";
            case Security.AlterRole _, Security.RenameRole _ -> "ALTER ROLE";
            case Security.DropRoles _ -> "DROP ROLE";
            case Security.Membership change -> change.grants() ? "GRANT ROLE" : "REVOKE ROLE";
            case Security.Privileges change -> change.grants() ? "GRANT" : "REVOKE";
            case Security.RelationOwner change -> "ALTER " + change.target().kind();
            case Security.SchemaOwner _ -> "ALTER SCHEMA";
            case Ddl.AttachIndex _ -> "ALTER INDEX";
            case Ddl.CreateTable _, Ddl.CreatePartition _ -> "CREATE TABLE";
            case Ddl.CreateTableAs create -> create.withData() ? "SELECT" : "CREATE TABLE AS";
            case Ddl.CreateIndex _ -> "CREATE INDEX";
            case Ddl.CreateView _ -> "CREATE VIEW";
            case Ddl.CreateSequence _ -> "CREATE SEQUENCE";
            case Ddl.CreateSchema _ -> "CREATE SCHEMA";
            case Ddl.AlterTable _, Ddl.AlterPartitions _ -> "ALTER TABLE";
            case Ddl.AlterSequence _ -> "ALTER SEQUENCE";
            case Ddl.Rename rename -> "ALTER " + rename.target().kind();
            case Ddl.RenameColumn rename -> "ALTER " + rename.target().kind();
            case Ddl.RenameConstraint rename -> "ALTER " + rename.target().kind();
            case Ddl.RenameSchema _ -> "ALTER SCHEMA";
            case Ddl.SetSchema move -> "ALTER " + move.target().kind();
            case Ddl.Drop drop -> "DROP " + drop.kind();
            case Ddl.DropSchemas _ -> "DROP SCHEMA";
            case Ddl.Truncate _ -> "TRUNCATE TABLE";
            case Ddl.Comment _, Ddl.ColumnComment _, Ddl.SchemaComment _ -> "COMMENT";
        };
    }
}
