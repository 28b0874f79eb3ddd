package io.thermocline.sql.function;

import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** Arithmetic and bitwise operators. The result has the type of the wider operand, and must fit it. */
final class NumberOperators {
    private NumberOperators() {}

    static void declare(Library library) {
        for (SqlType left : Integers.TYPES) {
            for (SqlType right : Integers.TYPES) {
                declareArithmetic(library, left, right);
            }
            declareOfOneWidth(library, left);
        }
        declareFloat(library, "+", Floats::add);
        declareFloat(library, "-", Floats::subtract);
        declareFloat(library, "*", Floats::multiply);
        declareFloat(library, "/", Floats::divide);
        library.define("^(float8, float8) float8", Floats::power);
        library.define("|/(float8) float8", Floats::sqrt);
        library.define("||/(float8) float8", Math::cbrt);
        library.define("+(real) real", (Float x) -> x);
        library.define("-(real) real", (Float x) -> -x);
        library.define("@(real) real", (Float x) -> Math.abs(x));
        library.define("+(float8) float8", (Double x) -> x);
        library.define("-(float8) float8", (Double x) -> -x);
        library.define("@(float8) float8", (Double x) -> Math.abs(x));

        library.define("+(numeric, numeric) numeric", (BigDecimal a, BigDecimal b) -> Numbers.checked(a.add(b)));
        library.define("-(numeric, numeric) numeric", (BigDecimal a, BigDecimal b) -> Numbers.checked(a.subtract(b)));
        library.define("*(numeric, numeric) numeric", Decimals::multiply);
        library.define("/(numeric, numeric) numeric", Numbers::divide);
        library.define("%(numeric, numeric) numeric", Decimals::remainder);
        library.define("^(numeric, numeric) numeric", Decimals::power);
        library.define("+(numeric) numeric", (BigDecimal x) -> x);
        library.define("-(numeric) numeric", (BigDecimal x) -> x.negate());
        library.define("@(numeric) numeric", (BigDecimal x) -> x.abs());
    }

    private static void declareArithmetic(Library library, SqlType left, SqlType right) {
        SqlType wider = Integers.TYPES.indexOf(left) > Integers.TYPES.indexOf(right) ? left : right;
        TypeKind kind = wider.kind();
        String types = "(" + left + ", " + right + ") " + wider;
        library.binary("+" + types, (a, b, _) -> Numbers.checkRange(Integers.add((Long) a, (Long) b), kind));
        library.binary("-" + types, (a, b, _) -> Numbers.checkRange(Integers.subtract((Long) a, (Long) b), kind));
        library.binary("*" + types, (a, b, _) -> Numbers.checkRange(Integers.multiply((Long) a, (Long) b), kind));
        library.binary("/" + types, (a, b, _) -> Numbers.checkRange(Integers.divide((Long) a, (Long) b), kind));
    }

    private static void declareOfOneWidth(Library library, SqlType type) {
        TypeKind kind = type.kind();
        String unary = "(" + type + ") " + type;
        library.define("+" + unary, (Long a) -> a);
        library.define("-" + unary, (Long a) -> Numbers.checkRange(Integers.subtract(0, a), kind));
        library.define("@" + unary, (Long a) -> Numbers.checkRange(Integers.abs(a), kind));
        library.define("~" + unary, (Long a) -> ~a);

        String binary = "(" + type + ", " + type + ") " + type;
        library.binary("%" + binary, (a, b, _) -> Integers.remainder((Long) a, (Long) b));
        library.define("&" + binary, (Long a, Long b) -> a & b);
        library.define("|" + binary, (Long a, Long b) -> a | b);
        library.define("#" + binary, (Long a, Long b) -> a ^ b);

        // Shifts drop bits silently and take the distance modulo the register's width, as PostgreSQL's do.
        String shift = "(" + type + ", int) " + type;
        int mask = kind == TypeKind.BIGINT ? 63 : 31;
        int spareBits = kind == TypeKind.SMALLINT ? 48 : 63 - mask;
        library.define("<<" + shift, (Long a, Long n) -> ((a << (n & mask)) << spareBits) >> spareBits);
        library.define(">>" + shift, (Long a, Long n) -> a >> (n & mask));
    }

    private static void declareFloat(Library library, String symbol, DoubleBinaryOperator operator) {
        library.binary(
                symbol + "(real, real) real", (a, b, _) -> Floats.narrow(operator.applyAsDouble((Float) a, (Float) b)));
        for (String operands : List.of("(real, float8)", "(float8, real)", "(float8, float8)")) {
            library.binary(
                    symbol + operands + " float8",
                    (a, b, _) -> operator.applyAsDouble(((Number) a).doubleValue(), ((Number) b).doubleValue()));
        }
    }
}
