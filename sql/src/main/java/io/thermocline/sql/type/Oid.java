package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import org.jspecify.annotations.Nullable;

/** A value of {@code regclass} or one of its kin: it compares as its number, and prints as its name. */
public record Oid(long number, String name) {
    /** The largest number. */
    public static final long MAX = 0xFFFF_FFFFL;

    /** Knows the objects of a database, for each kind of reference. */
    public interface Directory {
        /** Fails if there is no such object. */
        long numberOf(TypeKind kind, String name);

        @Nullable
        String nameOf(TypeKind kind, long number);
    }

    /** The number need not be that of any object. */
    public static Oid of(TypeKind kind, long number, Environment env) {
        if (number < 0 || number > MAX) {
            throw new SqlException(SqlState.NUMERIC_OUT_OF_RANGE, "OID out of range");
        }
        String name = number == 0 ? "-" : env.objects().nameOf(kind, number);
        return new Oid(number, name == null ? Long.toString(number) : name);
    }

    static Oid parse(TypeKind kind, String text, Environment env) {
        if (text.equals("-")) {
            return of(kind, 0, env);
        }
        boolean isNumber = !text.isEmpty() && text.chars().allMatch(Texts::isDigit);
        return of(
                kind,
                isNumber
                        ? NumberText.parseInteger(text, TypeKind.BIGINT)
                        : env.objects().numberOf(kind, text),
                env);
    }

    @Override
    public String toString() {
        return name;
    }
}
