package io.thermocline.sql.type;

/** Where a conversion takes place. Each place allows what those before it do. */
public enum Coercion {
    /** In an expression. */
    IMPLICIT,
    /** On the way into a column. */
    ASSIGNMENT,
    /** In a {@code CAST}. */
    EXPLICIT
}
