package io.thermocline.sql.syntax;

import org.jspecify.annotations.Nullable;

/** The name of something that lives in a schema. */
public record QualifiedName(@Nullable String schema, String name, int position) {
    @Override
    public String toString() {
        return schema == null ? name : schema + "." + name;
    }
}
