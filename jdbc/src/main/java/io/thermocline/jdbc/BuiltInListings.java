package io.thermocline.jdbc;

import static io.thermocline.sql.schema.Dictionary.DATABASE;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.function.Aggregates;
import io.thermocline.sql.function.Functions;
import io.thermocline.sql.function.TableFunctions;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Texts;
import io.thermocline.sql.type.TypeKind;
import java.sql.DatabaseMetaData;
import java.util.EnumSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists the types and functions, which are the same in every database. */
final class BuiltInListings {
    private static final String SCHEMA = "pg_catalog";

    private BuiltInListings() {}

    /** Of the types that share a code, the one that the code means most closely comes first. */
    static Listing types() {
        var listing = new Listing("""
            TYPE_NAME DATA_TYPE:int PRECISION:int LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE:smallint
            CASE_SENSITIVE:boolean SEARCHABLE:smallint UNSIGNED_ATTRIBUTE:boolean FIXED_PREC_SCALE:boolean
            AUTO_INCREMENT:boolean LOCAL_TYPE_NAME MINIMUM_SCALE:smallint MAXIMUM_SCALE:smallint SQL_DATA_TYPE:int
            SQL_DATETIME_SUB:int NUM_PREC_RADIX:int
            """);
        for (TypeKind kind : EnumSet.range(TypeKind.BOOLEAN, TypeKind.JSONB)) {
            addType(listing, SqlType.of(kind));
            addType(listing, SqlType.arrayOf(SqlType.of(kind)));
        }
        return listing.sortedBy("DATA_TYPE");
    }

    private static void addType(Listing listing, SqlType type) {
        TypeKind kind = type.kind();
        String quote = kind.isNumber() || kind == TypeKind.BOOLEAN ? null : "'";
        int scaleBound = kind == TypeKind.NUMERIC ? SqlType.MAX_NUMERIC_PRECISION : 0;
        int searchable = kind.isText()
                ? DatabaseMetaData.typeSearchable
                : type.isComparable() ? DatabaseMetaData.typePredBasic : DatabaseMetaData.typePredNone;
        listing.add(
                type.internalName(),
                JdbcTypes.code(type),
                maxPrecision(type),
                quote,
                quote,
                modifiers(kind),
                DatabaseMetaData.typeNullable,
                JdbcTypes.isCaseSensitive(type),
                searchable,
                false,
                false,
                kind.isInteger(),
                type.toString(),
                -scaleBound,
                Math.max(scaleBound, requireNonNullElse(TableListings.decimalDigits(type), 0)),
                null,
                null,
                kind.isNumber() ? 10 : null);
    }

    private static int maxPrecision(SqlType type) {
        return switch (type.kind()) {
            case NUMERIC -> SqlType.MAX_NUMERIC_PRECISION;
            case CHAR, VARCHAR -> SqlType.MAX_DECLARED_LENGTH;
            case TEXT, BYTEA, JSON, JSONB -> Texts.MAX_LENGTH;
            case ARRAY -> maxPrecision(type.requireElement());
            default -> JdbcTypes.precision(type);
        };
    }

    private static @Nullable String modifiers(TypeKind kind) {
        return switch (kind) {
            case NUMERIC -> "precision,scale";
            case CHAR, VARCHAR -> "length";
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> "precision";
            default -> null;
        };
    }

    /** One row for each name, whatever its overloads. */
    static Listing functions(Predicate<String> schemas, Predicate<String> names) {
        Map<String, Integer> kinds = new TreeMap<>();
        if (schemas.test(SCHEMA)) {
            Functions.names().forEach(name -> kinds.put(name, DatabaseMetaData.functionNoTable));
            Aggregates.names().forEach(name -> kinds.put(name, DatabaseMetaData.functionNoTable));
            TableFunctions.names().forEach(name -> kinds.put(name, DatabaseMetaData.functionReturnsTable));
        }
        var listing =
                new Listing("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:smallint SPECIFIC_NAME");
        kinds.forEach((name, kind) -> {
            if (names.test(name)) {
                listing.add(DATABASE, SCHEMA, name, null, kind, name);
            }
        });
        return listing;
    }
}
