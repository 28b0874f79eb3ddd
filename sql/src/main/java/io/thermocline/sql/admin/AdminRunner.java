package io.thermocline.sql.admin;

import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceAdmin;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.access.Privileges;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.ddl.DdlRunner;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.syntax.Admin;
import io.thermocline.sql.syntax.Name;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.StoreKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the tablespace statements and {@code ALTER SYSTEM}. */
public final class AdminRunner {
    private final DdlContext context;
    private final Catalog catalog;
    private final TablespaceAdmin admin;

    private AdminRunner(DdlContext context) {
        this.context = context;
        this.catalog = context.engine().catalog();
        this.admin = catalog.admin();
    }

    public static void run(Admin statement, DdlContext context) {
        context.authority().requireAdministrator("run " + DdlRunner.command(statement));
        if (context.inBlock()) {
            throw new SqlException(
                            SqlState.ACTIVE_TRANSACTION,
                            DdlRunner.command(statement) + " cannot run inside a transaction block")
                    .withHint("Commit or roll back first; through JDBC, turn auto-commit on.");
        }
        switch (statement) {
            case Admin.CreateTablespace create -> new AdminRunner(context).create(create);
            case Admin.AlterTablespace alter -> new AdminRunner(context).alter(alter);
            case Admin.DropTablespace drop -> new AdminRunner(context).drop(drop);
            case Admin.AlterSystem alter -> SystemSetting.alter(alter, context);
        }
    }

    private void create(Admin.CreateTablespace create) {
        String name = create.name().text();
        if (create.ifNotExists() && catalog.findTablespace(name) != null) {
            context.notice("tablespace \"" + name + "\" already exists, skipping");
            return;
        }
        if (create.locations().size() > 1) {
            throw SqlException.unsupported("a new tablespace with several locations")
                    .withHint("Name one, and add the others with ALTER TABLESPACE ... ADD LOCATION.");
        }
        admin.create(
                name,
                StoreKind.valueOf(create.kind().name()),
                limit(create.maxBytes()),
                create.locations().isEmpty() ? null : create.locations().getFirst(),
                isCompressed(create.compression()));
        new Privileges(context)
                .forget(Securable.ofTablespace(require(create.name()).space(), name));
    }

    private static long limit(@Nullable Long maxBytes) {
        if (maxBytes != null && maxBytes < Frames.PAGE_BYTES) {
            throw new SqlException(
                            SqlState.INVALID_PARAMETER,
                            "a MAXSIZE of " + Sizes.format(maxBytes) + " does not hold one page")
                    .withHint("Give a unit, as in 512M, or write UNLIMITED.");
        }
        return maxBytes == null ? TablespaceDefinition.UNLIMITED : maxBytes;
    }

    private static boolean isCompressed(@Nullable Name method) {
        if (method == null || method.text().equalsIgnoreCase("none")) {
            return false;
        }
        if (!method.text().equalsIgnoreCase("lz4")) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "compression method \"" + method + "\" does not exist")
                    .withHint("It may be LZ4 or NONE.")
                    .at(method.position());
        }
        return true;
    }

    private void alter(Admin.AlterTablespace alter) {
        OpenTablespace tablespace = require(alter.name());
        Runnable poll = context::checkCancelled;
        try (Jobs.Job job = context.jobs().start("alter tablespace", tablespace.name(), 0)) {
            job.phase(phaseOf(alter.alteration()));
            switch (alter.alteration()) {
                case Admin.SetMaxSize size -> admin.setMaxBytes(tablespace, limit(size.maxBytes()), poll);
                case Admin.AddLocation add -> admin.addLocation(tablespace, add.directory(), poll);
                case Admin.DropLocation drop -> admin.dropLocation(tablespace, drop.directory(), poll);
                case Admin.RenameLocation move ->
                    admin.renameLocation(tablespace, move.directory(), move.newDirectory(), poll);
                case Admin.SetReadOnly mode -> admin.setReadOnly(tablespace, mode.readOnly(), poll);
                case Admin.SetOnline mode when mode.online() -> admin.bringOnline(tablespace, poll);
                case Admin.SetOnline _ -> admin.takeOffline(tablespace, poll);
                case Admin.RenameTo rename ->
                    admin.rename(tablespace, rename.newName().text(), poll);
                case Admin.Discard _ -> admin.discard(tablespace, poll);
            }
        }
    }

    private static String phaseOf(Admin.Alteration alteration) {
        return switch (alteration) {
            case Admin.DropLocation _ -> "draining";
            case Admin.RenameLocation _ -> "verifying";
            case Admin.SetOnline mode -> mode.online() ? "opening" : "closing";
            default -> "changing";
        };
    }

    private void drop(Admin.DropTablespace drop) {
        if (drop.ifExists() && catalog.findTablespace(drop.name().text()) == null) {
            context.notice("tablespace \"" + drop.name() + "\" does not exist, skipping");
            return;
        }
        new TablespaceDrop(context, require(drop.name()), drop.includingContents()).run();
    }

    private OpenTablespace require(Name name) {
        OpenTablespace tablespace = catalog.findTablespace(name.text());
        if (tablespace == null) {
            List<String> known =
                    catalog.tablespaces().stream().map(OpenTablespace::name).toList();
            throw new SqlException(SqlState.UNDEFINED_OBJECT, "tablespace \"" + name + "\" does not exist")
                    .withHint(Spelling.hint(name.text(), known))
                    .at(name.position());
        }
        return tablespace;
    }
}
