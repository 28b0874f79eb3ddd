package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Slot;
import java.util.List;

/** A query of a {@code WITH} clause. If it is read once and has no effects, it is planned as if written in place. */
public final class CommonQuery {
    final int id;
    final String name;
    final Node.Arm body;
    private final List<Slot> outer;
    private final boolean materialized;
    private final int height;
    private int scans;

    public CommonQuery(int id, String name, Node.Arm body, boolean materialized, Slots slots) {
        this.id = id;
        this.name = name;
        this.body = body;
        this.outer = slots.outerOf(body.node(), body.columns());
        this.height = slots.heightOf(body);
        this.materialized = materialized;
    }

    public Node scan(List<Slot> outputs) {
        scans++;
        return new Node.CommonScan(this, outputs);
    }

    /** The slots of enclosing queries that it reads. */
    List<Slot> outer() {
        return outer;
    }

    int height() {
        return height;
    }

    boolean isInlined() {
        return scans == 1 && !materialized;
    }
}
