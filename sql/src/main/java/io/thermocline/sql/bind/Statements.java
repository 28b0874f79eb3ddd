package io.thermocline.sql.bind;

import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Statement;

/** Sends a statement to its binder. */
final class Statements {
    private Statements() {}

    static Selection bind(Statement statement, Scope outer) {
        return switch (statement) {
            case Query query -> QueryBinder.bind(query, outer);
            case Change.Insert insert -> InsertBinder.bind(insert, CommonTables.open(insert.with(), outer));
            case Change.Update update -> ChangeBinder.bind(update, CommonTables.open(update.with(), outer));
            case Change.Delete delete -> ChangeBinder.bind(delete, CommonTables.open(delete.with(), outer));
            default -> throw new IllegalArgumentException("neither a query nor a change");
        };
    }
}
