package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.math.BigDecimal;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Works out the width of a table's intervals, and the ages in its lifecycle. */
final class Spans {
    /** Far beyond any use, and far within what dates can count. */
    private static final Interval LONGEST = new Interval(12 * 1000, 0, 0);

    /** A partition is named after its lower bound, to the second. */
    private static final Interval NARROWEST = new Interval(0, 0, 1_000_000);

    private static final Set<TypeKind> TIMES = Set.of(TypeKind.DATE, TypeKind.TIMESTAMP, TypeKind.TIMESTAMPTZ);

    private final PartitionKey key;
    private final BoundsReader reader;

    Spans(DdlContext context, TableDef table) {
        this.key = new PartitionKey(table);
        this.reader = new BoundsReader(context, table);
    }

    Object width(Term term) {
        TypeKind kind = keyKind("an INTERVAL", true, term);
        if (kind.isInteger()) {
            if (evaluate(term, SqlType.NUMERIC) instanceof BigDecimal number && isCount(number)) {
                return number.longValueExact();
            }
            throw invalid("INTERVAL", "Give a whole number above 0.", term);
        }
        Interval span = time(term, "INTERVAL");
        if (span.compareTo(NARROWEST) < 0) {
            throw invalid("INTERVAL", "Give at least '1 second'.", term);
        }
        if (span.months() != 0 && (span.days() != 0 || span.micros() != 0)) {
            throw invalid("INTERVAL", "Give months and years, or days and less, but not both.", term);
        }
        if (kind == TypeKind.DATE && span.micros() % TimeUnit.DAYS.toMicros(1) != 0) {
            throw invalid("INTERVAL", "The key is a date, so give whole days.", term);
        }
        return span;
    }

    Interval age(Term term) {
        keyKind("a lifecycle", false, term);
        return time(term, "age");
    }

    private static boolean isCount(BigDecimal number) {
        return number.signum() > 0
                && number.stripTrailingZeros().scale() <= 0
                && number.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) <= 0;
    }

    private Interval time(Term term, String what) {
        if (evaluate(term, SqlType.INTERVAL) instanceof Interval span
                && span.months() >= 0
                && span.days() >= 0
                && span.micros() >= 0
                && span.compareTo(LONGEST) <= 0) {
            return span;
        }
        throw invalid(what, "Give a span such as '7 days', not negative and at most 1000 years.", term);
    }

    private @Nullable Object evaluate(Term term, SqlType type) {
        if (type.equals(SqlType.INTERVAL)
                && term instanceof Term.Literal literal
                && literal.type().kind().isNumber()) {
            return null;
        }
        return reader.value(term, ColumnDef.plain(0, key.column(0).name(), type));
    }

    private TypeKind keyKind(String feature, boolean integers, Term term) {
        TypeKind kind = key.column(0).type().kind();
        if (key.partitioning().method() != Partitioning.Method.RANGE
                || key.size() != 1
                || !(TIMES.contains(kind) || (integers && kind.isInteger()))) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION,
                            "table \"" + key.table().name() + "\" cannot have " + feature)
                    .withHint("That needs PARTITION BY RANGE of one column: a date"
                            + (integers ? ", a timestamp or an integer." : " or a timestamp."))
                    .at(term.position());
        }
        return kind;
    }

    private SqlException invalid(String what, String hint, Term term) {
        return new SqlException(
                        SqlState.INVALID_PARAMETER,
                        "invalid " + what + " for table \"" + key.table().name() + "\"")
                .withHint(hint)
                .at(term.position());
    }
}
