package io.thermocline.sql.type;

import io.thermocline.sql.SqlException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.random.RandomGenerator;

/** What a conversion or a function may ask of the session that runs it. */
public interface Environment {
    ZoneId zone();

    Instant transactionTime();

    Instant statementTime();

    Instant clockTime();

    RandomGenerator random();

    /** Throws if the statement has been cancelled or has run out of time. Long loops call it now and then. */
    void checkCancelled();

    /** The objects that a {@code regclass} and its kin can name. */
    default Oid.Directory objects() {
        throw SqlException.unsupported("the name of an object in this place");
    }
}
