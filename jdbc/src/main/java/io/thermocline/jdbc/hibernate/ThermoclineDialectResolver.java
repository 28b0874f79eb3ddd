package io.thermocline.jdbc.hibernate;

import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Picks {@link ThermoclineDialect} for Thermocline, and leaves other databases to other resolvers. */
public final class ThermoclineDialectResolver implements DialectResolver {
    private static final long serialVersionUID = 1;

    @Override
    public @Nullable Dialect resolveDialect(DialectResolutionInfo info) {
        return "Thermocline".equals(info.getDatabaseName()) ? ThermoclineDialect.create() : null;
    }
}
