package io.thermocline.sql.operator;

/** Which rows a join returns. {@code SEMI} and {@code ANTI} return a left row once, if it has a match or has none. */
public enum JoinKind {
    INNER(""),
    LEFT(" Left"),
    FULL(" Full"),
    SEMI(" Semi"),
    ANTI(" Anti");

    /** Its part in a title of {@code EXPLAIN}. */
    final String word;

    JoinKind(String word) {
        this.word = word;
    }

    boolean keepsUnmatched() {
        return this != INNER && this != SEMI;
    }

    boolean needsOneMatch() {
        return this == SEMI || this == ANTI;
    }
}
