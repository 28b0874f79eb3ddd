package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.ArrayOf;
import io.thermocline.sql.expression.Case;
import io.thermocline.sql.expression.Coalesce;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.IsNull;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one scope. */
final class TermBinder {
    private final Scope scope;

    TermBinder(Scope scope) {
        this.scope = scope;
    }

    Expr bind(Term term) {
        try {
            return dispatch(term);
        } catch (SqlException e) {
            throw e.at(term.position());
        }
    }

    List<Expr> bind(List<Term> terms) {
        List<Expr> bound = new ArrayList<>(terms.size());
        for (Term term : terms) {
            bound.add(bind(term));
        }
        return bound;
    }

    Expr condition(Term term, String construct) {
        Expr value = bind(term);
        return at(term, () -> coercions().argument(value, SqlType.BOOLEAN, construct));
    }

    /** Places the errors of some work at a term. */
    static <T> T at(Term term, Supplier<T> work) {
        try {
            return work.get();
        } catch (SqlException e) {
            throw e.at(term.position());
        }
    }

    private Expr dispatch(Term term) {
        return switch (term) {
            case Term.Literal literal -> new Constant(literal.value(), literal.type());
            case Term.Parameter parameter -> coercions().parameter(parameter.index());
            case Term.Column column -> scope.resolve(column).value();
            case Term.Operation operation -> operation(operation);
            case Term.And and -> Junction.and(conditions(and.operands(), "AND"));
            case Term.Or or -> Junction.or(conditions(or.operands(), "OR"));
            case Term.Not not -> Predicates.negated(condition(not.operand(), "NOT"));
            case Term.IsNull test -> predicates().isNull(test);
            case Term.IsTruth test -> isTruth(test);
            case Term.IsDistinct test -> predicates().isDistinct(test);
            case Term.Between between -> predicates().between(between);
            case Term.InList in -> predicates().inList(in);
            case Term.QuantifiedArray test -> predicates().quantified(test);
            case Term.QuantifiedQuery test -> new Subqueries(scope).quantified(test);
            case Term.Exists exists -> new Subqueries(scope).exists(exists.query());
            case Term.Subquery subquery -> new Subqueries(scope).scalar(subquery.query());
            case Term.ArrayQuery array -> new Subqueries(scope).array(array.query());
            case Term.Array array -> array(array, null);
            case Term.Cast cast -> cast(cast);
            case Term.Case choice -> choice(choice);
            case Term.Call call -> new CallBinder(scope).bind(call);
            case Term.Field field -> new CatalogValues(scope).field(field);
            case Term.Row _ -> throw SqlException.unsupported("a row as a value");
            case Term.Star _ -> throw SqlException.unsupported("a reference to a whole row");
            case Term.Default _ ->
                throw new SqlException(SqlState.SYNTAX_ERROR, "DEFAULT is not allowed in this context");
        };
    }

    private List<Expr> conditions(List<Term> terms, String construct) {
        List<Expr> bound = new ArrayList<>();
        for (Term term : terms) {
            bound.add(condition(term, construct));
        }
        return bound;
    }

    private Expr operation(Term.Operation operation) {
        List<Term> operands = operation.operands();
        if (operands.size() == 2 && Comparison.Test.of(operation.symbol()) != null) {
            return predicates().compare(operation.symbol(), operands.getFirst(), operands.getLast());
        }
        return new Operators(coercions()).apply(operation.symbol(), bind(operands));
    }

    private Expr isTruth(Term.IsTruth test) {
        Boolean truth = test.truth();
        Expr operand = condition(test.operand(), truth == null ? "IS UNKNOWN" : truth ? "IS TRUE" : "IS FALSE");
        return truth == null
                ? new IsNull(operand)
                : new Coalesce(List.of(truth ? operand : Not.of(operand), Constant.FALSE), SqlType.BOOLEAN);
    }

    private Expr cast(Term.Cast cast) {
        Expr value = cast.operand() instanceof Term.Array array && cast.type().kind() == TypeKind.ARRAY
                ? array(array, cast.type().requireElement())
                : bind(cast.operand());
        Supplier<Expr> conversion = () -> coercions().required(value, cast.type(), Coercion.EXPLICIT);
        return cast.operand() instanceof Term.Literal literal && Coercions.isUntyped(value)
                ? at(literal, conversion)
                : conversion.get();
    }

    private Expr array(Term.Array array, @Nullable SqlType declared) {
        List<Expr> elements = bind(array.elements());
        if (elements.stream().anyMatch(element -> element.type().kind() == TypeKind.ARRAY)) {
            throw SqlException.unsupported("an array of more than one dimension");
        }
        if (declared != null) {
            elements.replaceAll(element -> coercions().required(element, declared, Coercion.EXPLICIT));
            return coercions().folded(new ArrayOf(elements, SqlType.arrayOf(declared)));
        }
        if (elements.isEmpty()) {
            throw new SqlException(SqlState.INDETERMINATE_DATATYPE, "cannot determine type of empty array")
                    .withHint("Cast it, as in ARRAY[]::integer[].");
        }
        List<Expr> unified = coercions().unified(elements, "ARRAY");
        return coercions()
                .folded(new ArrayOf(unified, SqlType.arrayOf(unified.getFirst().type())));
    }

    private Expr choice(Term.Case choice) {
        if (choice.operand() == null) {
            return branches(choice, when -> condition(when, "CASE/WHEN"));
        }
        Operators operators = new Operators(coercions());
        return Operators.sharing(
                coercions().settled(bind(choice.operand())),
                subject -> branches(choice, when -> {
                    Expr value = bind(when);
                    return at(when, () -> operators.apply("=", List.of(subject, value)));
                }));
    }

    private Expr branches(Term.Case choice, Function<Term, Expr> test) {
        List<Expr> conditions = new ArrayList<>();
        List<Expr> results = new ArrayList<>();
        for (Term.When branch : choice.branches()) {
            conditions.add(test.apply(branch.condition()));
            results.add(bind(branch.result()));
        }
        // As in PostgreSQL, the ELSE has the first say in the type.
        results.addFirst(choice.otherwise() == null ? new Constant(null, SqlType.UNKNOWN) : bind(choice.otherwise()));
        List<Expr> unified = coercions().unified(results, "CASE");
        List<Expr> operands = new ArrayList<>();
        for (int i = 0; i < conditions.size(); i++) {
            operands.add(conditions.get(i));
            operands.add(unified.get(i + 1));
        }
        operands.add(unified.getFirst());
        return new Case(operands, unified.getFirst().type());
    }

    private Predicates predicates() {
        return new Predicates(scope);
    }

    private Coercions coercions() {
        return scope.compilation.coercions;
    }
}
