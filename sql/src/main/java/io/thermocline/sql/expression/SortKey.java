package io.thermocline.sql.expression;

/** One term of an ordering. */
public record SortKey(Expr value, boolean descending, boolean nullsFirst) {
    public static SortKey ascending(Expr value) {
        return new SortKey(value, false, false);
    }

    public SortKey on(Expr other) {
        return new SortKey(other, descending, nullsFirst);
    }

    @Override
    public String toString() {
        String nulls = nullsFirst == descending ? "" : nullsFirst ? " NULLS FIRST" : " NULLS LAST";
        return value + (descending ? " DESC" : "") + nulls;
    }
}
