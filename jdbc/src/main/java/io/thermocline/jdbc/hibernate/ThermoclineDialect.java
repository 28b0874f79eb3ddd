package io.thermocline.jdbc.hibernate;

import java.sql.SQLException;
import java.util.List;
import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.dialect.PostgreSQLDriverKind;
import org.hibernate.tool.schema.extract.internal.InformationExtractorJdbcDatabaseMetaDataImpl;
import org.hibernate.tool.schema.extract.spi.ExtractionContext;
import org.hibernate.tool.schema.extract.spi.InformationExtractor;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's dialect, without its large objects, its catalog tables and its driver's classes. */
public final class ThermoclineDialect extends PostgreSQLDialect {
    /** The last for which Hibernate does not write {@code MERGE}. */
    private static final int POSTGRESQL_VERSION = 14;

    public ThermoclineDialect() {
        super(DatabaseVersion.make(POSTGRESQL_VERSION), PostgreSQLDriverKind.OTHER);
    }

    /** Its type keeps the JVM from loading this class along with the resolver, which every Hibernate application loads. */
    static Dialect create() {
        return new ThermoclineDialect();
    }

    @Override
    protected String columnType(int code) {
        return switch (code) {
            case SqlTypes.BLOB -> "bytea";
            case SqlTypes.CLOB, SqlTypes.NCLOB -> "text";
            default -> super.columnType(code);
        };
    }

    @Override
    public boolean equivalentTypes(int code, int other) {
        return super.equivalentTypes(plain(code), plain(other));
    }

    private static int plain(int code) {
        return switch (code) {
            case SqlTypes.BLOB -> SqlTypes.VARBINARY;
            case SqlTypes.CLOB, SqlTypes.NCLOB -> SqlTypes.VARCHAR;
            default -> code;
        };
    }

    /** The inherited forms of these would take a {@code @Lob} for the number of a large object. */
    @Override
    public void initializeFunctionRegistry(FunctionContributions contributions) {
        super.initializeFunctionRegistry(contributions);
        var functions = contributions.getFunctionRegistry();
        var integer = contributions.getTypeConfiguration().getBasicTypeForJavaType(Integer.class);
        for (String name : List.of("character_length", "octet_length", "bit_length")) {
            functions
                    .namedDescriptorBuilder(name)
                    .setInvariantType(integer)
                    .setExactArgumentCount(1)
                    .register();
        }
    }

    @Override
    public InformationExtractor getInformationExtractor(ExtractionContext context) {
        return new InformationExtractorJdbcDatabaseMetaDataImpl(context);
    }

    /** There is no {@code ctid}, so an update with a join matches rows by their keys. */
    @Override
    public @Nullable String rowId(@Nullable String name) {
        return null;
    }

    /** Only a conflict or a deadlock ends the transaction. */
    @Override
    public boolean causesRollback(SQLException error) {
        return error.getSQLState() != null && error.getSQLState().startsWith("40");
    }
}
