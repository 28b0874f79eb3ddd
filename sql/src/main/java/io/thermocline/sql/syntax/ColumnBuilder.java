package io.thermocline.sql.syntax;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what is said about one column in its definition, and refuses what contradicts itself. */
final class ColumnBuilder {
    private final Name name;
    private final SqlType type;
    private final boolean serial;
    private @Nullable Boolean nullable;
    private @Nullable Source<Term> defaultValue;
    private TableElement.@Nullable Identity identity;
    private final List<TableElement.Constraint> constraints = new ArrayList<>();

    ColumnBuilder(Name name, TypeName typeName) {
        this.name = name;
        String counter = switch (typeName.words()) {
            case "smallserial", "serial2" -> "smallint";
            case "serial", "serial4" -> "integer";
            case "bigserial", "serial8" -> "bigint";
            default -> null;
        };
        serial = counter != null;
        if (serial && typeName.array()) {
            throw SqlException.unsupported("an array of serial").at(typeName.position());
        }
        type = (counter == null ? typeName : new TypeName(counter, typeName.position()).with(typeName.modifiers()))
                .resolve();
        nullable = serial ? false : null;
    }

    List<Name> asList() {
        return List.of(name);
    }

    void nullable(boolean value, int position) {
        if (nullable != null && nullable != value) {
            throw contradiction("conflicting NULL/NOT NULL declarations", position);
        }
        nullable = value;
    }

    void defaultValue(Source<Term> value) {
        if (serial || defaultValue != null) {
            throw contradiction("multiple default values specified", value.position());
        }
        defaultValue = value;
    }

    void identity(TableElement.Identity value, int position) {
        if (identity != null) {
            throw contradiction("multiple identity specifications", position);
        }
        identity = value;
        nullable(false, position);
    }

    void add(TableElement.Constraint constraint) {
        constraints.add(constraint);
    }

    TableElement.Column build() {
        if (identity != null && (serial || defaultValue != null)) {
            throw contradiction("both default and identity specified", name.position());
        }
        return new TableElement.Column(
                name, type, serial, nullable != null && !nullable, defaultValue, identity, constraints);
    }

    private SqlException contradiction(String problem, int position) {
        return SyntaxErrors.of(problem + " for column \"" + name + "\"", position);
    }
}
