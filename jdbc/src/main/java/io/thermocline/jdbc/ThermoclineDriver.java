package io.thermocline.jdbc;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections for URLs such as {@code jdbc:thermocline:DIR?memory=256M&durability=sync} and {@code
 * jdbc:thermocline:mem:NAME}. It registers itself with {@link DriverManager}.
 */
public final class ThermoclineDriver implements Driver {
    static {
        try {
            DriverManager.registerDriver(new ThermoclineDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
        return acceptsURL(url) ? JdbcConnection.open(url, requireNonNullElse(info, new Properties())) : null;
    }

    @Override
    public boolean acceptsURL(String url) throws SQLException {
        return Errors.required(url, "URL").startsWith(Address.PREFIX);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info) throws SQLException {
        Map<String, String> given = Errors.call(() -> Address.options(url, requireNonNullElse(info, new Properties())));
        var memory = new DriverPropertyInfo(Address.MEMORY, given.get(Address.MEMORY));
        memory.description = "The memory budget of the database, such as 256M";
        var durability = new DriverPropertyInfo(Address.DURABILITY, given.get(Address.DURABILITY));
        durability.description = "Whether this connection's commits wait for the disk";
        durability.choices = new String[] {"sync", "async"};
        return new DriverPropertyInfo[] {memory, durability};
    }

    @Override
    public int getMajorVersion() {
        return DriverMetaData.versionPart(0);
    }

    @Override
    public int getMinorVersion() {
        return DriverMetaData.versionPart(1);
    }

    /** Compliance takes Sun's test suite and all of SQL-92's entry level, which includes privileges. */
    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() {
        return Logger.getLogger("io.thermocline");
    }
}
