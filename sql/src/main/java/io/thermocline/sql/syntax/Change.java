package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that changes rows. */
public sealed interface Change extends Statement {
    Query.With with();

    From.Named table();

    List<QueryBody.Item> returning();

    /** {@code source} is null for {@code DEFAULT VALUES}. */
    record Insert(
            Query.With with,
            From.Named table,
            List<Name> columns,
            Overriding overriding,
            @Nullable Query source,
            @Nullable OnConflict onConflict,
            List<QueryBody.Item> returning)
            implements Change {}

    record Update(
            Query.With with,
            From.Named table,
            List<Assignment> assignments,
            List<From> from,
            @Nullable Term where,
            List<QueryBody.Item> returning)
            implements Change {}

    record Delete(
            Query.With with,
            From.Named table,
            List<From> using,
            @Nullable Term where,
            List<QueryBody.Item> returning) implements Change {}

    /** {@code SET (a, b) = (1, 2)} has become two of these. Only a {@link Term.Subquery} fills several columns. */
    record Assignment(List<Name> columns, Term value) {}

    /** With no assignments it is {@code DO NOTHING}. */
    record OnConflict(
            List<Name> columns,
            @Nullable Name constraint,
            List<Assignment> assignments,
            @Nullable Term where,
            int position) {}

    enum Overriding {
        NOTHING,
        SYSTEM_VALUE,
        USER_VALUE
    }
}
