package io.thermocline.sql.function;

import io.thermocline.sql.type.Environment;
import java.util.UUID;
import java.util.stream.IntStream;

/** The functions that belong to no family. */
final class OtherFunctions {
    private OtherFunctions() {}

    static void declare(Library library) {
        // Not from the session's generator, which is predictable: applications use these as secrets.
        library.changing().define("gen_random_uuid() uuid", (Environment _) -> UUID.randomUUID());
        library.takingNulls().general("num_nulls(any...) int", OtherFunctions::nulls);
        library.takingNulls().general("num_nonnulls(any...) int", a -> a.count() - nulls(a));
    }

    private static long nulls(Arguments a) {
        return IntStream.range(0, a.count()).filter(a::isNull).count();
    }
}
