package io.thermocline.sql.expression;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.sql.type.Volatility;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Questions about expressions, and rewritings of them. */
public final class Exprs {
    private static final int MAX_SHOWN_OPERANDS = 50;

    private Exprs() {}

    /** Passes on each slot that the expression reads, those of its subqueries included. */
    public static void forEachSlot(Expr expr, Consumer<Slot> action) {
        if (expr instanceof Slot slot) {
            action.accept(slot);
            return;
        }
        if (expr instanceof Subquery subquery) {
            subquery.outer().forEach(action);
        }
        for (Expr operand : expr.operands()) {
            forEachSlot(operand, action);
        }
    }

    /** The indexes of the slots that the expression reads. */
    public static BitSet slots(Expr expr) {
        return slots(List.of(expr));
    }

    public static BitSet slots(Collection<? extends Expr> exprs) {
        BitSet slots = new BitSet();
        for (Expr expr : exprs) {
            forEachSlot(expr, slot -> slots.set(slot.index()));
        }
        return slots;
    }

    public static boolean contains(Expr expr, Predicate<Expr> wanted) {
        if (wanted.test(expr)) {
            return true;
        }
        for (Expr operand : expr.operands()) {
            if (contains(operand, wanted)) {
                return true;
            }
        }
        return false;
    }

    /** Whether evaluating it twice may give two values, or have an effect. */
    public static boolean isVolatile(Expr expr) {
        return contains(expr, part -> switch (part) {
            case Call call -> call.routine().volatility() == Volatility.VOLATILE;
            case Subquery subquery -> subquery.isVolatile();
            default -> false;
        });
    }

    /** Whether it has one value throughout a run of the statement. */
    public static boolean isFixed(Expr expr) {
        return !isVolatile(expr)
                && !contains(
                        expr, part -> part instanceof Slot || part instanceof Subquery || part instanceof Let.Subject);
    }

    /** Replaces the outermost parts for which {@code replacement} has something. */
    @SuppressWarnings("ReferenceEquality")
    public static Expr replace(Expr expr, Function<Expr, @Nullable Expr> replacement) {
        Expr replaced = replacement.apply(expr);
        if (replaced != null) {
            return replaced;
        }
        List<Expr> operands = new ArrayList<>(expr.operands());
        boolean changed = false;
        for (int i = 0; i < operands.size(); i++) {
            Expr operand = replace(operands.get(i), replacement);
            changed |= operands.set(i, operand) != operand;
        }
        return changed ? expr.with(operands) : expr;
    }

    /** Looks through casts that keep both the value and its order. */
    public static Expr unwrapped(Expr expr) {
        return expr instanceof Convert convert
                        && convert.isRelabeling()
                        && sortAlike(convert.type(), convert.operand().type())
                ? unwrapped(convert.operand())
                : expr;
    }

    /** Whether two types have the same Java values, order and keys. */
    public static boolean sortAlike(SqlType one, SqlType other) {
        TypeKind kind = one.kind();
        if (kind == other.kind()) {
            return kind != TypeKind.ARRAY || sortAlike(requireNonNull(one.element()), requireNonNull(other.element()));
        }
        return (kind.isInteger() && other.kind().isInteger()) || (isVarying(kind) && isVarying(other.kind()));
    }

    private static boolean isVarying(TypeKind kind) {
        return kind == TypeKind.VARCHAR || kind == TypeKind.TEXT;
    }

    static String join(List<Expr> operands, String opening, String separator) {
        String closing = operands.size() > MAX_SHOWN_OPERANDS ? separator + "...)" : ")";
        return operands.stream()
                .limit(MAX_SHOWN_OPERANDS)
                .map(Expr::toString)
                .collect(Collectors.joining(separator, opening, closing));
    }
}
