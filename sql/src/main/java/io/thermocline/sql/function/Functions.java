package io.thermocline.sql.function;

import io.thermocline.sql.type.SqlType;
import java.util.Collection;
import java.util.List;

/** Finds operators and scalar functions. */
public final class Functions {
    private Functions() {}

    public static boolean exists(String name) {
        return names().contains(name);
    }

    public static Collection<String> names() {
        return Named.ALL.names();
    }

    /** Picks the overload for these argument types, or fails with 42883 or 42725. */
    public static Routine resolve(String name, List<SqlType> arguments) {
        return Named.ALL.resolve(name, arguments);
    }

    /** As {@link #resolve}, for every operator but the six comparisons. With one operand it is a prefix operator. */
    public static Routine operator(String symbol, List<SqlType> operands) {
        return Operators.ALL.resolve(symbol, operands);
    }

    // Two holders, since linking hundreds of lambdas takes time that a statement with only operators need not spend.
    private static final class Operators {
        static final Overloads<Routine> ALL = new Overloads<>(Overloads.Kind.OPERATOR);

        static {
            Library library = new Library(ALL);
            NumberOperators.declare(library);
            DateArithmetic.declare(library);
            TextOperators.declare(library);
            JsonOperators.declare(library);
            ArrayFunctions.declareOperators(library);
        }
    }

    private static final class Named {
        static final Overloads<Routine> ALL = new Overloads<>(Overloads.Kind.FUNCTION);

        static {
            Library library = new Library(ALL);
            MathFunctions.declare(library);
            Trigonometry.declare(library);
            ClockFunctions.declare(library);
            DateConstructors.declare(library);
            DateFunctions.declare(library);
            Extraction.declare(library);
            Truncation.declare(library);
            TemplateFunctions.declare(library);
            OtherFunctions.declare(library);
            TextFunctions.declare(library);
            RegexFunctions.declare(library);
            BinaryFunctions.declare(library);
            JsonFunctions.declare(library);
            ArrayFunctions.declare(library);
            CastFunctions.declare(ALL);
        }
    }
}
