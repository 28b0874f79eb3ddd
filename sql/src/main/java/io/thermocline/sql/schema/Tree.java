package io.thermocline.sql.schema;

/**
 * Where the entries of a table or index are.
 *
 * @param store the id of a store
 * @param filledBy the transaction that copied older rows into it, or 0. A snapshot that predates that one finds it empty
 */
public record Tree(int store, long filledBy) {}
