package io.thermocline.sql.type;

import java.math.BigDecimal;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Values as they are written in SQL, for a place that gives them their type. */
public final class Literals {
    private Literals() {}

    public static String of(SqlType type, @Nullable Object value, ZoneId zone) {
        return switch (value) {
            case null -> "NULL";
            case Long _, Boolean _ -> value.toString();
            case BigDecimal number -> number.toPlainString();
            default -> quote(TextForm.format(type, value, zone));
        };
    }

    public static String quote(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
