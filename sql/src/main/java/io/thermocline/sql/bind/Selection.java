package io.thermocline.sql.bind;

import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.plan.Node;
import java.util.ArrayList;
import java.util.List;

/**
 * A bound query. Its fields are expressions over the node's slots, and a literal among them has no type yet.
 *
 * @param lockable what {@code FOR UPDATE} around it would lock
 */
record Selection(Node node, List<Field> fields, Lockable lockable) {
    List<Expr> values() {
        return fields.stream().map(Field::value).toList();
    }

    Node.Arm arm() {
        return new Node.Arm(node, values());
    }

    /** Makes text of the fields whose type nothing has decided. */
    Selection settled(Compilation compilation) {
        return new Selection(
                node,
                fields.stream()
                        .map(field -> field.withValue(compilation.coercions.settled(field.value())))
                        .toList(),
                lockable);
    }

    /** The same rows with every field in a slot that the node fills, so that an outer join can make it NULL. */
    Selection inSlots(Compilation compilation) {
        List<Assignment> computed = new ArrayList<>();
        List<Field> slotted = new ArrayList<>();
        for (Field field : settled(compilation).fields) {
            if (field.value() instanceof Slot slot && compilation.slots.fills(node, slot.index())) {
                slotted.add(field);
            } else {
                Slot slot = compilation.slots.add(field.value().type(), field.name());
                computed.add(new Assignment(slot, field.value()));
                slotted.add(field.withValue(slot));
            }
        }
        return new Selection(computed.isEmpty() ? node : new Node.Project(node, computed), slotted, lockable);
    }
}
