package io.thermocline.sql.system;

import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.VirtualTable;
import java.util.List;
import java.util.stream.IntStream;

/** The built-in schemas and their views. */
public final class SystemCatalog {
    /** The one user, who owns everything. */
    public static final String OWNER = "admin";

    /** It holds no relation, but types and functions may be qualified by it. */
    static final SchemaDef PG_CATALOG = new SchemaDef(-1, "pg_catalog", null);

    private static final SchemaDef INFORMATION_SCHEMA = new SchemaDef(-2, "information_schema", null);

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

    private SystemCatalog() {}

    public static List<SchemaDef> schemas() {
        return List.of(PG_CATALOG, INFORMATION_SCHEMA);
    }

    public static List<VirtualTable> tables() {
        return IntStream.range(0, VIEWS.size())
                .mapToObj(i -> VIEWS.get(i).define(FIRST_VIEW_ID - i, INFORMATION_SCHEMA.id()))
                .toList();
    }
}
