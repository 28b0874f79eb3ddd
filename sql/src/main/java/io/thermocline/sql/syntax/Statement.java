package io.thermocline.sql.syntax;

/** One statement as it was written. */
public sealed interface Statement permits Query, Change, Ddl, Command, Statement.Explain {
    /** The plan of a query or a {@link Change}. */
    record Explain(Statement statement, boolean analyze, boolean costs, boolean timing) implements Statement {}
}
