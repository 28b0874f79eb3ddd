package io.thermocline.sql.system;

import io.thermocline.sql.catalog.PgCatalog;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.VirtualTable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The built-in schemas and their views. */
public final class SystemCatalog {

    public static final SchemaDef PG_CATALOG = new SchemaDef(-1, "pg_catalog", null);

    private static final SchemaDef INFORMATION_SCHEMA = new SchemaDef(-2, "information_schema", null);

    public static final SchemaDef SYS = new SchemaDef(-3, "sys", null);

    /** Stored views refer to these by id, which follows from the place in this list: add only at its end. */
    private static final List<SystemView> VIEWS = List.of(
            RelationViews.SCHEMATA,
            RelationViews.TABLES,
            ColumnsView.COLUMNS,
            RelationViews.VIEWS,
            RelationViews.SEQUENCES,
            ConstraintViews.TABLE_CONSTRAINTS,
            ConstraintViews.KEY_COLUMN_USAGE,
            ConstraintViews.REFERENTIAL_CONSTRAINTS,
            ConstraintViews.CONSTRAINT_COLUMN_USAGE,
            ConstraintViews.CHECK_CONSTRAINTS,
            ConstraintViews.CONSTRAINT_TABLE_USAGE,
            UsageViews.VIEW_TABLE_USAGE,
            UsageViews.VIEW_COLUMN_USAGE);

    private static final long FIRST_VIEW_ID = -100;
    private static final long FIRST_SYS_VIEW_ID = -1000;

    private SystemCatalog() {}

    public static List<SchemaDef> schemas() {
        return List.of(PG_CATALOG, INFORMATION_SCHEMA, SYS);
    }

    public static List<VirtualTable> tables(Instance instance) {
        return Stream.of(
                        PgCatalog.tables(),
                        define(VIEWS, FIRST_VIEW_ID, INFORMATION_SCHEMA),
                        define(sysViews(instance), FIRST_SYS_VIEW_ID, SYS))
                .flatMap(tables -> tables)
                .toList();
    }

    /** Here too, and in each one's columns, add only at the end. */
    private static List<SystemView> sysViews(Instance instance) {
        EngineViews engine = new EngineViews(instance);
        TableViews tables = new TableViews(instance);
        SessionViews sessions = new SessionViews(instance);
        return List.of(
                engine.tablespaces(),
                tables.partitions(),
                tables.indexes(),
                engine.bufferPool(),
                engine.tiering(),
                engine.log(),
                engine.checkpoints(),
                engine.jobs(),
                sessions.sessions(),
                sessions.locks(),
                engine.settings(),
                PlacementAdvice.view(instance),
                engine.backups());
    }

    private static Stream<VirtualTable> define(List<SystemView> views, long firstId, SchemaDef schema) {
        return IntStream.range(0, views.size()).mapToObj(i -> views.get(i).define(firstId - i, schema.id()));
    }
}
