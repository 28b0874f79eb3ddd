package io.thermocline.sql.expression;

/** A computed column. The value may be the slot itself. */
public record Assignment(Slot slot, Expr value) {}
