package io.thermocline.sql.function;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Functions that another package declares, since they need more than an {@link Environment} offers. */
public final class FunctionSet {
    private final Overloads<Routine> scalars = new Overloads<>(Overloads.Kind.FUNCTION);

    public FunctionSet(Consumer<Library> declarations) {
        declarations.accept(new Library(scalars));
    }

    public Set<String> names() {
        return scalars.names();
    }

    public Routine resolve(String name, List<SqlType> arguments) {
        return scalars.resolve(name, arguments);
    }
}
