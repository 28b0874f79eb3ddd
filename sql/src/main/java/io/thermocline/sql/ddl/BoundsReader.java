package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.RowBinder;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.PartitionClause;
import io.thermocline.sql.syntax.Term;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Works out the bounds that a statement spells, in the types of a table's partition key. */
final class BoundsReader {
    private final DdlContext context;
    private final PartitionKey key;

    BoundsReader(DdlContext context, TableDef table) {
        this.context = context;
        this.key = new PartitionKey(table);
    }

    /** Those of a partition that joins the table's. */
    Bounds read(Name partition, PartitionClause.@Nullable Bounds written) {
        return read(partition, written, key::startBelow);
    }

    /** {@code start} tells where a range begins of which only the end is given. */
    Bounds read(Name partition, PartitionClause.@Nullable Bounds written, UnaryOperator<Bounds.Edge> start) {
        Partitioning.Method method = key.partitioning().method();
        return switch (written) {
            case PartitionClause.LessThan less
            when method == Partitioning.Method.RANGE -> {
                Bounds.Edge upper = edge(less.upper(), less.position());
                yield new Bounds.Range(start.apply(upper), upper);
            }
            case PartitionClause.FromTo range
            when method == Partitioning.Method.RANGE ->
                new Bounds.Range(edge(range.lower(), range.position()), edge(range.upper(), range.position()));
            case PartitionClause.In list when method == Partitioning.Method.LIST -> values(list.values());
            case PartitionClause.Modulo modulo when method == Partitioning.Method.HASH -> share(modulo);
            case PartitionClause.Rest rest when method != Partitioning.Method.HASH -> rest(rest);
            case null -> throw misfit(partition).at(partition.position());
            default -> throw misfit(partition).at(written.position());
        };
    }

    SqlException misfit(Name partition) {
        Partitioning.Method method = key.partitioning().method();
        return invalid("invalid bound specification for partition \"" + partition + "\" of table \""
                        + key.table().name() + "\", which is partitioned by " + Partitions.noun(method))
                .withHint(
                        switch (method) {
                            case RANGE ->
                                "A range has VALUES LESS THAN (...) or FOR VALUES FROM (...) TO (...), and is split AT"
                                        + " (...).";
                            case LIST ->
                                "A list has VALUES (...) or FOR VALUES IN (...), and is split by VALUES (...).";
                            case HASH -> "A hash partition has no bounds, or FOR VALUES WITH (MODULUS m, REMAINDER r).";
                        });
    }

    private Bounds rest(PartitionClause.Rest rest) {
        if (key.partitioning().interval() != null) {
            throw invalid("table \"" + key.table().name() + "\" cannot have both an INTERVAL and a DEFAULT partition")
                    .withHint("Choose one: the default would take every row that is to create a partition.")
                    .at(rest.position());
        }
        return Bounds.DEFAULT;
    }

    Bounds.Edge edge(List<Term> terms, int position) {
        if (terms.size() != key.size() && !(terms.size() == 1 && limitOf(terms.getFirst()) != null)) {
            throw invalid("a bound of table \"" + key.table().name() + "\" needs " + key.size()
                            + (key.size() == 1 ? " value" : " values") + ", not " + terms.size())
                    .withHint("Give one for each column of the partition key.")
                    .at(position);
        }
        List<Object> values = new ArrayList<>();
        String limit = null;
        for (Term term : terms) {
            if (limit != null && !limit.equals(limitOf(term))) {
                throw new SqlException(
                                SqlState.DATATYPE_MISMATCH, "every bound following " + limit + " must also be " + limit)
                        .at(term.position());
            }
            limit = limitOf(term);
            if (limit == null) {
                values.add(present(value(term, key.column(values.size())), term));
            }
        }
        return new Bounds.Edge(List.copyOf(values), "MAXVALUE".equals(limit));
    }

    private static @Nullable String limitOf(Term term) {
        return term instanceof Term.Column column
                        && column.table() == null
                        && Set.of("minvalue", "maxvalue").contains(column.name())
                ? column.name().toUpperCase(Locale.ROOT)
                : null;
    }

    private static Object present(@Nullable Object value, Term term) {
        if (value == null) {
            throw new SqlException(SqlState.INVALID_DEFINITION, "cannot specify NULL in range bound")
                    .withHint("Keys with a NULL go to the DEFAULT partition.")
                    .at(term.position());
        }
        return value;
    }

    /** As in PostgreSQL, a value that is repeated counts once. */
    Bounds.Values values(List<Term> terms) {
        Set<ByteBuffer> seen = new HashSet<>();
        List<@Nullable Object> values = new ArrayList<>();
        for (Term term : terms) {
            Object value = value(term, key.column(0));
            if (seen.add(key.identity(value))) {
                values.add(value);
            }
        }
        return new Bounds.Values(Collections.unmodifiableList(values));
    }

    private static Bounds share(PartitionClause.Modulo modulo) {
        if (modulo.remainder() < 0
                || modulo.remainder() >= modulo.modulus()
                || modulo.modulus() > HashShares.MAX_MODULUS) {
            throw invalid("a hash partition cannot have modulus " + modulo.modulus() + " and remainder "
                            + modulo.remainder())
                    .withHint("It needs 0 <= remainder < modulus <= " + HashShares.MAX_MODULUS + ".")
                    .at(modulo.position());
        }
        return new Bounds.Share((int) modulo.modulus(), (int) modulo.remainder());
    }

    /** Evaluates an expression once, as if it were assigned to the column. */
    @Nullable
    Object value(Term term, ColumnDef column) {
        context.checkCancelled();
        RowBinder binder = new Formulas(context, key.table()).binder();
        try {
            return binder.evaluator(binder.bound(term, column), context).apply(new Object[0]);
        } catch (SqlException e) {
            throw e.at(term.position());
        }
    }

    private static SqlException invalid(String problem) {
        return new SqlException(SqlState.INVALID_TABLE_DEFINITION, problem);
    }
}
