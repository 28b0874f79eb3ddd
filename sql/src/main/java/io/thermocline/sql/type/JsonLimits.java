package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.Collection;

/** Holds documents to {@link Json#MAX_DEPTH} and {@link Json#MAX_VALUES}. */
final class JsonLimits {
    private JsonLimits() {}

    /** Checks the array or object that these values are about to become. */
    static void checkChildren(Collection<Json> children) {
        count(children, 1);
    }

    private static int count(Collection<Json> children, int depth) {
        checkDepth(depth);
        int values = 1;
        for (Json child : children) {
            if (child instanceof Json.Arr array) {
                values += count(array.items(), depth + 1);
            } else if (child instanceof Json.Obj object) {
                values += count(object.members().values(), depth + 1);
            } else {
                values++;
            }
            checkValues(values);
        }
        return values;
    }

    static void checkDepth(int depth) {
        if (depth > Json.MAX_DEPTH) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX, "JSON is nested more than " + Json.MAX_DEPTH + " levels deep");
        }
    }

    static void checkValues(int values) {
        if (values > Json.MAX_VALUES) {
            throw new SqlException(SqlState.LIMIT_EXCEEDED, "JSON holds more than " + Json.MAX_VALUES + " values");
        }
    }
}
