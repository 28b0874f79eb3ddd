package io.thermocline.transaction;

import io.thermocline.hot.RowStore;

/** The rows of one partition. */
public final class Store {
    final int id;
    final int space;
    final StoreKind kind;
    final RowStore rows;
    final LargeValues largeValues;

    Store(StoreState state, RowStore rows, LargeValues largeValues) {
        this.id = state.id();
        this.space = state.space();
        this.kind = state.kind();
        this.rows = rows;
        this.largeValues = largeValues;
    }

    public int id() {
        return id;
    }

    StoreState state() {
        return kind.isLogged()
                ? new StoreState(
                        id, space, kind, rows.state(), largeValues.tree().state())
                : StoreState.empty(id, space, kind);
    }
}
