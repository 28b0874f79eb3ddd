package io.thermocline.sql.function;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The functions that tell the time. Most give the start of the transaction, so that all its rows bear one time. */
final class ClockFunctions {
    private ClockFunctions() {}

    static void declare(Library library) {
        Library stable = library.stable();
        stable.define("now, transaction_timestamp() timestamptz", (Environment e) -> micros(e.transactionTime()));
        stable.define("statement_timestamp() timestamptz", (Environment e) -> micros(e.statementTime()));
        library.changing().define("clock_timestamp() timestamptz", (Environment e) -> micros(e.clockTime()));
        stable.define("current_date() date", ClockFunctions::today);
        declareRounded(stable, "current_timestamp", SqlType.TIMESTAMPTZ);
        declareRounded(stable, "localtimestamp", SqlType.TIMESTAMP);
        // There is no time with time zone for current_time to return.
        declareRounded(stable, "localtime, current_time", SqlType.TIME);
    }

    static LocalDate today(Environment e) {
        return LocalDate.ofInstant(e.transactionTime(), e.zone());
    }

    private static void declareRounded(Library library, String names, SqlType type) {
        library.define(names + "() " + type.internalName(), (Environment e) -> now(type, e));
        library.define(
                names + "(int) " + type.internalName(),
                (Long digits, Environment e) -> now(SqlType.named(type.internalName(), List.of(digits.intValue())), e));
    }

    private static Object now(SqlType type, Environment e) {
        return Call.conversion(SqlType.TIMESTAMPTZ, type).apply(micros(e.transactionTime()), e);
    }

    private static Instant micros(Instant instant) {
        return instant.truncatedTo(ChronoUnit.MICROS);
    }
}
