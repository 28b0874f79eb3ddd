package io.thermocline.recovery.check;

import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.StoreState;
import io.thermocline.transaction.Stores;

/** One of a checkpoint's trees. */
public record TreeId(Subject owner, Role role, int space) {
    /** What a tree holds. */
    public enum Role {
        /** All rows of a store that is not tiered, or the entries of one of the system's trees. */
        ROWS,
        HOT_ROWS,
        COLD_ROWS,
        LARGE_VALUES
    }

    static final TreeId UNDO = new TreeId(Subject.UNDO, Role.ROWS, Stores.SYSTEM_SPACE);
    static final TreeId BACKLOG = new TreeId(Subject.BACKLOG, Role.ROWS, Stores.SYSTEM_SPACE);

    static TreeId of(StoreState store, Role role) {
        return new TreeId(new Subject.OfStore(store.id()), role, store.space());
    }

    static TreeId upperOf(StoreState store) {
        return of(store, store.kind() == StoreKind.TIERED ? Role.HOT_ROWS : Role.ROWS);
    }
}
