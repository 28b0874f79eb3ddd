package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;

/** A place for an expression, and what is allowed there. */
enum Clause {
    SELECT("the select list"),
    HAVING("HAVING"),
    WINDOW("window definitions"),
    WINDOW_ARGUMENT("window function calls"),
    AGGREGATE_ARGUMENT("aggregate function calls"),
    FILTER("FILTER"),
    WHERE("WHERE"),
    JOIN("JOIN conditions"),
    GROUP_BY("GROUP BY"),
    FROM("functions in FROM"),
    LIMIT("LIMIT or OFFSET"),
    VALUES("VALUES"),
    UPDATE("UPDATE"),
    RETURNING("RETURNING"),
    CHECK("check constraints"),
    DEFAULT("DEFAULT expressions"),
    BOUND("partition bounds"),
    TRANSFORM("transform expressions");

    private final String place;

    Clause(String place) {
        this.place = place;
    }

    /** Whether it is evaluated for each group, so that it may call aggregates. */
    boolean seesGroups() {
        return this == SELECT || this == HAVING || this == WINDOW || this == WINDOW_ARGUMENT;
    }

    boolean allowsSubqueries() {
        return this != CHECK && this != DEFAULT && this != BOUND && this != TRANSFORM;
    }

    SqlException refusal(SqlState state, String what) {
        return new SqlException(state, what + " are not allowed in " + place);
    }
}
