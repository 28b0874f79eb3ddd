package io.thermocline.sql.type;

/** For how long the same arguments give the same result, longest first. */
public enum Volatility {
    /** For ever. */
    IMMUTABLE,
    /** Within one statement. */
    STABLE,
    /** Not even from one call to the next. */
    VOLATILE
}
