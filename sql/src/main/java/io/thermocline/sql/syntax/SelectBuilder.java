package io.thermocline.sql.syntax;

import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Collects the clauses of one {@code SELECT}. */
final class SelectBuilder {
    boolean distinct;
    List<Term> distinctOn = List.of();
    List<QueryBody.Item> items = List.of();
    List<From> from = List.of();

    @Nullable
    Term where;

    @Nullable
    Term having;

    private final List<Term> groupBy = new ArrayList<>();
    private final List<QueryBody.NamedWindow> windows = new ArrayList<>();
    private final int position;

    SelectBuilder(int position) {
        this.position = position;
    }

    static QueryBody allOf(From.Named table, int position) {
        SelectBuilder select = new SelectBuilder(position);
        select.items = List.of(new QueryBody.Item(new Term.Star(null, position), null));
        select.from = List.of(table);
        return select.build();
    }

    /** {@code GROUP BY (a, b)} is {@code GROUP BY a, b}. */
    void groupBy(List<Term> keys) {
        for (Term key : keys) {
            switch (key) {
                case Term.Row row when !row.fields().isEmpty() -> groupBy(row.fields());
                case Term.Call call
                when call.function().toString().matches("rollup|cube") ->
                    throw SqlException.unsupported(call.function().name().toUpperCase(Locale.ROOT))
                            .at(call.position());
                default -> groupBy.add(key);
            }
        }
    }

    void window(Name name, WindowClause window) {
        windows.add(new QueryBody.NamedWindow(name, window));
    }

    QueryBody build() {
        return new QueryBody.Select(distinct, distinctOn, items, from, where, groupBy, having, windows, position);
    }
}
