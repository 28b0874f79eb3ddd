package io.thermocline.sql.schema;

/** A {@code CHECK} constraint. Its text uses the present names of the table's columns. */
public record CheckDef(String name, Formula condition) {}
