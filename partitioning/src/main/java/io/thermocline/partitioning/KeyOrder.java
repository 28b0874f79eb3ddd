package io.thermocline.partitioning;

/** How one column of a key sorts. */
public enum KeyOrder {
    ASCENDING_NULLS_FIRST,
    ASCENDING_NULLS_LAST,
    DESCENDING_NULLS_FIRST,
    DESCENDING_NULLS_LAST;

    boolean isDescending() {
        return this == DESCENDING_NULLS_FIRST || this == DESCENDING_NULLS_LAST;
    }

    boolean hasNullsFirst() {
        return this == ASCENDING_NULLS_FIRST || this == DESCENDING_NULLS_FIRST;
    }
}
