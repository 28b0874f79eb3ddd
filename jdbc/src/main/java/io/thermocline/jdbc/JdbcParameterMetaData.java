package io.thermocline.jdbc;

import io.thermocline.sql.type.SqlType;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** The types of a statement's parameters: as they are set, or else as their places call for. */
final class JdbcParameterMetaData extends JdbcObject implements ParameterMetaData {
    private final List<SqlType> types;

    JdbcParameterMetaData(List<SqlType> types) {
        this.types = types;
    }

    private SqlType type(int number) throws SQLException {
        return types.get(Errors.index(number, types.size(), "parameter"));
    }

    @Override
    public int getParameterCount() {
        return types.size();
    }

    @Override
    public int isNullable(int number) throws SQLException {
        type(number);
        return parameterNullableUnknown;
    }

    @Override
    public boolean isSigned(int number) throws SQLException {
        return type(number).kind().isNumber();
    }

    @Override
    public int getPrecision(int number) throws SQLException {
        return JdbcTypes.precision(type(number));
    }

    @Override
    public int getScale(int number) throws SQLException {
        return JdbcTypes.scale(type(number));
    }

    @Override
    public int getParameterType(int number) throws SQLException {
        return JdbcTypes.code(type(number));
    }

    @Override
    public String getParameterTypeName(int number) throws SQLException {
        return type(number).internalName();
    }

    @Override
    public String getParameterClassName(int number) throws SQLException {
        return JdbcTypes.javaClass(type(number)).getName();
    }

    @Override
    public int getParameterMode(int number) throws SQLException {
        type(number);
        return parameterModeIn;
    }
}
