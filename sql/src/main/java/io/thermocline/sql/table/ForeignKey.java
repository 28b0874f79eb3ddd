package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A foreign key between two stored tables. Its columns, and its values everywhere, are in the parent index's order. */
public final class ForeignKey {
    final ForeignKeyDef definition;
    final StoredTable child;
    final StoredTable parent;
    final StoredIndex parentIndex;
    final int[] columns;
    final List<SqlType> parentTypes = new ArrayList<>();

    /** The child's defaults by column number, for {@code SET DEFAULT}. */
    final Map<Integer, Expr> defaults;

    /** The child's tree that narrows a search for children most, and which of the values its first parts take. */
    final StoredIndex childIndex;

    final int[] childIndexValues;

    private final List<Cast> toParent = new ArrayList<>();
    private final List<Cast> toChild = new ArrayList<>();

    public ForeignKey(ForeignKeyDef definition, StoredTable child, StoredTable parent, Map<Integer, Expr> defaults) {
        this.definition = definition;
        this.child = child;
        this.parent = parent;
        this.defaults = defaults;
        this.parentIndex = parent.index(definition.parentIndexId());
        this.columns = Arrays.stream(parentIndex.columns)
                .map(column ->
                        definition.columns().get(definition.parentColumns().indexOf(column)))
                .toArray();
        for (int i = 0; i < columns.length; i++) {
            SqlType parentType =
                    parent.definition().columns().get(parentIndex.columns[i]).type();
            parentTypes.add(parentType.bare());
            toParent.add(requireNonNull(castToParent(childType(i), parentType)));
            toChild.add(requireNonNull(Casts.find(parentType, childType(i), Coercion.ASSIGNMENT)));
        }
        this.childIndex = Collections.max(
                child.indexes().stream()
                        .filter(index -> index.isPrimary()
                                || index.definition().placement().ready())
                        .toList(),
                Comparator.comparingInt(index -> valuesFor(index).length));
        this.childIndexValues = valuesFor(childIndex);
    }

    static @Nullable Cast castToParent(SqlType column, SqlType parentColumn) {
        return Exprs.sortAlike(column, parentColumn)
                ? Cast.IDENTITY
                : Casts.find(column, parentColumn.bare(), Coercion.IMPLICIT);
    }

    private SqlType childType(int position) {
        return child.definition().columns().get(columns[position]).type();
    }

    private int[] valuesFor(StoredIndex index) {
        List<Integer> all = Arrays.stream(columns).boxed().toList();
        return Arrays.stream(index.columns)
                .map(all::indexOf)
                .takeWhile(position -> position >= 0 && Exprs.sortAlike(childType(position), parentTypes.get(position)))
                .toArray();
    }

    /** The parent's key that a child's row refers to, or null if a NULL frees it from that. */
    Object @Nullable [] referencedBy(Row row, Environment environment) {
        Object[] values = new Object[columns.length];
        int nulls = 0;
        for (int i = 0; i < columns.length; i++) {
            Object value = row.get(columns[i]);
            if (value == null) {
                nulls++;
            } else {
                values[i] = toParent.get(i).conversion().apply(value, environment);
            }
        }
        if (definition.matchFull() && nulls > 0 && nulls < columns.length) {
            throw Violations.partlyNull(this);
        }
        return nulls == 0 ? values : null;
    }

    /** What a child's column gets when the parent's takes this value. */
    @Nullable
    Object inChild(int position, @Nullable Object value, Environment environment) {
        return value == null ? null : toChild.get(position).conversion().apply(value, environment);
    }

    /** The key in the parent's index for the first of these values. */
    byte[] parentKey(@Nullable Object[] values, ByteWriter scratch) {
        scratch.reset();
        for (int i = 0; i < columns.length; i++) {
            parentIndex.writePart(scratch, i, values[i]);
        }
        return LongKeys.stored(scratch.toArray());
    }
}
