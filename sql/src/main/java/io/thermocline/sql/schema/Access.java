package io.thermocline.sql.schema;

/** What may be done to the rows of a table or partition. The order is part of the stored format. */
public enum Access {
    READ_WRITE,
    READ_APPEND,
    READ_ONLY
}
