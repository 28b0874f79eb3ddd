package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code x = ANY (array)}, for an array that is the same throughout a run. That is sorted once and then searched. */
public record InSet(Expr operand, Expr array) implements Expr {
    /**
     * The array's elements.
     *
     * @param values those that are not NULL, in order and each once
     */
    public record Members(Object[] values, boolean hasNull) {}

    @Override
    public SqlType type() {
        return SqlType.BOOLEAN;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        Members members = members(frame);
        if (members.values.length == 0) {
            return members.hasNull ? null : false;
        }
        Object value = operand.eval(frame);
        if (value != null
                && Arrays.binarySearch(members.values, value, operand.type().order()) >= 0) {
            return true;
        }
        return (value == null || members.hasNull) ? null : false;
    }

    public Members members(Frame frame) {
        if (frame.memos().get(this) instanceof Members known) {
            return known;
        }
        Members members = new Members(new Object[0], true);
        if (array.eval(frame) instanceof List<?> elements) {
            Object[] values = elements.stream().filter(Objects::nonNull).toArray();
            Comparator<Object> order = operand.type().order();
            Arrays.sort(values, order);
            int distinct = 0;
            for (Object value : values) {
                if (distinct == 0 || order.compare(values[distinct - 1], value) != 0) {
                    values[distinct++] = value;
                }
            }
            members = new Members(Arrays.copyOf(values, distinct), values.length < elements.size());
        }
        frame.memos().put(this, members);
        return members;
    }

    @Override
    public List<Expr> operands() {
        return List.of(operand, array);
    }

    @Override
    public Expr with(List<Expr> operands) {
        return new InSet(operands.get(0), operands.get(1));
    }

    @Override
    public String toString() {
        return "(" + operand + " = ANY (" + array + "))";
    }
}
