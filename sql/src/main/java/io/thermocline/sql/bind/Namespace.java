package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.QualifiedName;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a part of {@code FROM} offers.
 *
 * @param ranges what a qualified name can refer to
 * @param fields what a bare name can refer to, and what {@code *} stands for
 */
record Namespace(List<Range> ranges, List<Field> fields, Lockable lockable) {
    static final Namespace EMPTY = new Namespace(List.of(), List.of(), Lockable.NOTHING);

    /** A table under its name or alias. It has a schema only if it has no alias. */
    record Range(@Nullable String schema, String name, List<Field> fields, Lockable lockable) {
        boolean answersTo(QualifiedName table) {
            return name.equals(table.name())
                    && (table.schema() == null || table.schema().equals(schema));
        }
    }

    static Namespace of(Range range) {
        return new Namespace(List.of(range), range.fields, range.lockable);
    }

    Namespace and(Namespace other) {
        for (Range range : other.ranges) {
            for (Range earlier : ranges) {
                if (range.name.equals(earlier.name)
                        && (range.schema == null || earlier.schema == null || range.schema.equals(earlier.schema))) {
                    throw new SqlException(
                            SqlState.DUPLICATE_ALIAS, "table name \"" + range.name + "\" specified more than once");
                }
            }
        }
        return new Namespace(
                Stream.concat(ranges.stream(), other.ranges.stream()).toList(),
                Stream.concat(fields.stream(), other.fields.stream()).toList(),
                lockable.and(other.lockable));
    }

    Namespace withFields(List<Field> others) {
        return new Namespace(ranges, others, lockable);
    }

    /** The same on the side of an outer join that may be NULL. */
    Namespace optional() {
        return new Namespace(
                ranges.stream()
                        .map(range -> new Range(
                                range.schema, range.name, Field.optional(range.fields), range.lockable.optional()))
                        .toList(),
                Field.optional(fields),
                lockable.optional());
    }

    @Nullable
    Range range(QualifiedName table) {
        Range found = null;
        for (Range range : ranges) {
            if (range.answersTo(table)) {
                if (found != null) {
                    throw new SqlException(SqlState.AMBIGUOUS_ALIAS, "table reference \"" + table + "\" is ambiguous");
                }
                found = range;
            }
        }
        return found;
    }

    static @Nullable Field find(List<Field> fields, String name) {
        Field found = null;
        for (Field field : fields) {
            if (field.name().equals(name)) {
                if (found != null) {
                    throw new SqlException(SqlState.AMBIGUOUS_COLUMN, "column reference \"" + name + "\" is ambiguous");
                }
                found = field;
            }
        }
        return found;
    }
}
