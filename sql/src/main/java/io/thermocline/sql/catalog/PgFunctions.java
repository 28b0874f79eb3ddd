package io.thermocline.sql.catalog;

import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.function.FunctionSet;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.type.Environment;

/** The functions that ask about the catalog, the server and its sessions. */
public final class PgFunctions {
    public static final FunctionSet ALL = new FunctionSet(library -> {
        DefinitionFunctions.declare(library.stable());
        SizeFunctions.declare(library);
        PrivilegeFunctions.declare(library.stable());
        ServerFunctions.declare(library);
    });

    private PgFunctions() {}

    static SessionEnvironment session(Environment environment) {
        return (SessionEnvironment) environment;
    }

    static Dictionary dictionary(Environment environment) {
        return session(environment).schema().dictionary();
    }
}
