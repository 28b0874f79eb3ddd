package io.thermocline.sql.bind;

import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.Coercion;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a long {@code INSERT}. One that is not kept has only literals, and is converted each time it is read. */
final class ValuesRows extends AbstractList<List<Expr>> {
    private final List<List<Term>> written;
    private final List<@Nullable List<Expr>> kept;
    private final List<ColumnDef> columns;
    private final Coercions coercions;

    ValuesRows(
            List<List<Term>> written, List<@Nullable List<Expr>> kept, List<ColumnDef> columns, Coercions coercions) {
        this.written = written;
        this.kept = kept;
        this.columns = columns;
        this.coercions = coercions;
    }

    static boolean isLiteral(Term term) {
        return term instanceof Term.Literal
                || (term instanceof Term.Cast cast && cast.operand() instanceof Term.Literal);
    }

    @Override
    public List<Expr> get(int index) {
        List<Expr> known = kept.get(index);
        if (known != null) {
            return known;
        }
        List<Expr> row = new ArrayList<>(columns.size());
        for (Term term : written.get(index)) {
            ColumnDef column = columns.get(row.size());
            row.add(TermBinder.at(term, () -> coercions.assigned(literal(term), column)));
        }
        return row;
    }

    private Expr literal(Term term) {
        if (term instanceof Term.Cast cast) {
            return coercions.required(literal(cast.operand()), cast.type(), Coercion.EXPLICIT);
        }
        Term.Literal literal = (Term.Literal) term;
        return new Constant(literal.value(), literal.type());
    }

    @Override
    public int size() {
        return kept.size();
    }
}
