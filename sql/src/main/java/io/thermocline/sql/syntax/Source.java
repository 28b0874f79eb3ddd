package io.thermocline.sql.syntax;

/** A tree with the exact text that it came from, for the schema to keep, and the position of that text. */
public record Source<T>(T tree, String text, int position) {}
