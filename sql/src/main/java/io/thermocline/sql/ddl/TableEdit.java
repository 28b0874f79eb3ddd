package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.TableWork;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One statement's work on one locked table. Its steps change the definition, and note here what that asks of the rows.
 * {@link #finish} then brings the trees into line, with one pass over the rows however many steps there were.
 */
final class TableEdit {

    final DdlContext context;

    /** The table as its rows are stored. */
    final TableDef original;

    /** New values by column number, each computed from the original row. Any of these makes for a rewrite. */
    private final Map<Integer, Function<@Nullable Object[], @Nullable Object>> conversions = new TreeMap<>();

    private final Set<Integer> unprovenColumns = new TreeSet<>();
    private final Set<String> unprovenChecks = new HashSet<>();
    private final Set<ForeignKeyDef> unprovenKeys = new LinkedHashSet<>();

    private final boolean isNew;
    private final TableWork work;

    TableEdit(DdlContext context, TableDef original) {
        this.context = context;
        this.original = original;
        this.isNew = context.schema().dictionary().find(original.id()) == null;
        this.work = new TableWork(context.tables(), context);
    }

    /** The definition, with the steps so far. */
    TableDef table() {
        return context.schema().dictionary().table(original.id());
    }

    void put(TableDef table) {
        context.schema().put(table);
    }

    void put(ColumnDef column) {
        put(table().withColumn(column));
    }

    /** Whether the statement creates the table. */
    boolean isNew() {
        return isNew;
    }

    void convert(ColumnDef column, Function<@Nullable Object[], @Nullable Object> value) {
        conversions.put(column.number(), value);
        if (column.notNull()) {
            unprovenColumns.add(column.number());
        }
    }

    boolean converts(ColumnDef column) {
        return conversions.containsKey(column.number());
    }

    void setNotNull(ColumnDef column) {
        if (!column.notNull()) {
            put(column.withNotNull(true));
            proveNotNull(column);
        }
    }

    void proveNotNull(ColumnDef column) {
        unprovenColumns.add(column.number());
    }

    void prove(CheckDef check) {
        unprovenChecks.add(check.name());
    }

    /** The key may be another table's. Writers are locked out of both its ends. */
    void prove(ForeignKeyDef key) {
        unprovenKeys.add(key);
    }

    void finish() {
        TableDef table = table();
        if (isNew()) {
            put(withNewTrees(table, 0));
            return;
        }
        RowProof proof = new RowProof(context, table, unprovenColumns, unprovenChecks);
        // A new primary key is a new order for the table's own tree. Without one, the old keys serve as row numbers.
        boolean rewrites = !conversions.isEmpty()
                || (table.primaryKey() != null && !keyOf(table).equals(keyOf(original)));
        TableDef built = rewrites ? rewrite(table, proof) : extend(table, proof);
        replaceBy(built);
        for (ForeignKeyDef key : unprovenKeys) {
            Dictionary dictionary = context.schema().dictionary();
            work.validate(dictionary.table(key.tableId()), key, dictionary.table(key.parentId()));
        }
    }

    /** Ends the edit with no rows left. */
    void empty() {
        Partitions.requireWritable(original);
        replaceBy(withNewTrees(table(), context.transaction().id()));
    }

    private void replaceBy(TableDef built) {
        put(built);
        context.tables().dropStores(context.transaction(), original.stores(), built.stores());
    }

    static List<IndexDef.Part> keyOf(TableDef table) {
        IndexDef key = table.primaryKey();
        return key == null ? List.of() : key.parts();
    }

    /** Leaves the rows where they are, and builds the indexes that are new. */
    private TableDef extend(TableDef table, RowProof proof) {
        TableDef marked = table;
        for (IndexDef index : table.indexes()) {
            if (isAdded(index)) {
                marked = marked.withIndex(index.withPlacement(
                        index.placement().withProgress(context.transaction().id(), true)));
            }
        }
        TableDef built = context.tables().withStores(context.transaction(), marked);
        if (!proof.isEmpty()) {
            work.forEachRow(built, proof::require);
        }
        built.indexes().stream()
                .filter(index -> isAdded(index)
                        && (index.hasLocalTrees() || index.placement().global()))
                .forEach(index -> work.buildIndex(built, index));
        return built;
    }

    private TableDef rewrite(TableDef table, RowProof proof) {
        Partitions.requireWritable(original);
        TableDef built = withNewTrees(table, context.transaction().id());
        IndexDef key = built.primaryKey();
        try {
            work.copy(original, built.withIndexes(key == null ? List.of() : List.of(key)), old -> {
                @Nullable Object[] row = converted(old, table.columns());
                proof.require(row);
                return row;
            });
        } catch (SqlException e) {
            throw key != null && e.state() == SqlState.UNIQUE_VIOLATION ? notUnique(key, e) : e;
        }
        built.indexes().stream()
                .filter(index -> index.role() != IndexDef.Role.PRIMARY_KEY)
                .forEach(index -> work.buildIndex(built, index));
        return built;
    }

    /** Rewords an insert's error as that of building an index. */
    private SqlException notUnique(IndexDef key, SqlException duplicate) {
        return new SqlException(SqlState.UNIQUE_VIOLATION, "could not create unique index \"" + key.name() + "\"")
                .withDetail(requireNonNull(duplicate.detail()).replaceFirst("already exists\\.$", "is duplicated."))
                .about(original, null, key.name());
    }

    private @Nullable Object[] converted(@Nullable Object[] old, List<ColumnDef> columns) {
        @Nullable Object[] row = Arrays.copyOf(old, columns.size());
        for (int added = old.length; added < row.length; added++) {
            row[added] = columns.get(added).missing();
        }
        for (Map.Entry<Integer, Function<@Nullable Object[], @Nullable Object>> conversion : conversions.entrySet()) {
            row[conversion.getKey()] = conversion.getValue().apply(old);
        }
        return row;
    }

    private boolean isAdded(IndexDef index) {
        return original.indexes().stream().noneMatch(old -> old.id() == index.id());
    }

    /** No row of a new tree predates a column, so none needs a value to stand in. */
    private TableDef withNewTrees(TableDef table, long filledBy) {
        TableDef result = context.tables().withStores(context.transaction(), table.unbuilt(filledBy));
        for (ColumnDef column : table.columns()) {
            if (column.missing() != null) {
                result = result.withColumn(column.withMissing(null));
            }
        }
        return result;
    }
}
