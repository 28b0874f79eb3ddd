package io.thermocline.sql.catalog;

import static io.thermocline.sql.catalog.PgFunctions.dictionary;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.Arguments;
import io.thermocline.sql.function.Library;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.system.PartitionText;
import io.thermocline.sql.type.Oid;
import io.thermocline.sql.type.PgTypes;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The functions that name and spell what the catalog's tables list. Each gives NULL for an object that does not exist. */
final class DefinitionFunctions {
    private DefinitionFunctions() {}

    static void declare(Library library) {
        library.takingNulls()
                .general(
                        "format_type(oid, int) text",
                        a -> a.isNull(0) ? null : PgTypes.format(a.integer(0), (Long) a.orNull(1)));
        library.general(
                "oidvectortypes(oid[]) text",
                a -> a.array(0).stream()
                        .map(oid -> oid == null ? "-" : PgTypes.format((Long) oid, null))
                        .collect(joining(", ")));
        library.general("pg_get_expr(text, oid, boolean = false) text", a -> a.text(0));
        library.general(
                "pg_get_viewdef(regclass, boolean = false) text",
                a -> relation(a) instanceof ViewDef view ? new Definitions(a.environment()).view(view) : null);
        library.general("pg_get_indexdef(oid, int = 0, boolean = false) text", DefinitionFunctions::index);
        library.general(
                "pg_get_constraintdef(oid, boolean = false) text",
                a -> given(
                        Pieces.of(dictionary(a.environment())).find(a.integer(0)),
                        piece -> new Definitions(a.environment()).constraint(piece.what())));
        library.general(
                "pg_get_partkeydef(oid) text",
                a -> relation(a) instanceof TableDef table
                        ? given(
                                table.layout().partitioning(),
                                new PartitionText(table, a.environment().zone())::key)
                        : null);
        library.general("pg_get_partition_constraintdef(oid) text", _ -> null);
        library.general(
                "pg_get_userbyid(oid) text", a -> dictionary(a.environment()).roleName(a.integer(0)));
        library.general(
                "pg_table_is_visible(oid) boolean",
                a -> given(relation(a), new Definitions(a.environment())::isVisible));
        library.general("pg_type_is_visible(oid) boolean", a -> PgTypes.find(a.integer(0)) == null ? null : true);
        library.general(
                "pg_function_is_visible(oid) boolean",
                a -> ObjectDirectory.FUNCTIONS.containsKey(a.integer(0)) ? true : null);
        library.general(
                "pg_relation_is_publishable(regclass) boolean",
                a -> given(relation(a), relation -> relation instanceof TableDef && !relation.isTemporary()));
        library.general(
                "pg_my_temp_schema() oid",
                a -> dictionary(a.environment()).findSchema(Dictionary.TEMPORARY.id()) == null
                        ? 0L
                        : Oids.of(Dictionary.TEMPORARY.id()));
        library.general("pg_is_other_temp_schema(oid) boolean", _ -> false);
        library.general("pg_encoding_to_char(int) text", a -> a.integer(0) == ServerCatalogs.UTF8 ? "UTF8" : "");
        library.general(
                "acldefault(text, oid) text[]",
                a -> AccessLists.usual(dictionary(a.environment()), a.text(0), a.integer(1)));
        library.general("obj_description(oid, text = '') text", DefinitionFunctions::comment);
        library.general(
                "col_description(oid, int) text",
                a -> given(
                        relation(a),
                        relation -> Relation.columnsOf(relation).stream()
                                .filter(column -> column.number() + 1 == a.integer(1))
                                .findAny()
                                .map(ColumnDef::comment)
                                .orElse(null)));
        // None of these objects can exist, or have a comment.
        library.general(
                "pg_get_triggerdef, pg_get_ruledef, pg_get_statisticsobjdef_columns, pg_get_function_result, pg_get_function_arguments, pg_get_function_identity_arguments, pg_get_functiondef(oid, boolean = false) text",
                _ -> null);
        library.general("shobj_description(oid, text) text", _ -> null);
        for (TypeKind kind : List.of(TypeKind.REGCLASS, TypeKind.REGTYPE, TypeKind.REGNAMESPACE, TypeKind.REGROLE)) {
            SqlType type = SqlType.of(kind);
            library.general("to_" + type + "(text) " + type, a -> findOrNull(type, a));
        }
    }

    static long oidAt(Arguments a, int index) {
        return a.get(index) instanceof Oid named ? named.number() : a.integer(index);
    }

    private static @Nullable Relation relation(Arguments a) {
        return Oids.relation(dictionary(a.environment()), oidAt(a, 0));
    }

    private static @Nullable String index(Arguments a) {
        if (!(relation(a) instanceof IndexDef index)) {
            return null;
        }
        long place = a.integer(1);
        if (place == 0) {
            return new Definitions(a.environment()).index(index, (Boolean) a.get(2));
        }
        List<ColumnDef> columns =
                dictionary(a.environment()).table(index.tableId()).columns();
        return place < 0 || place > index.parts().size()
                ? ""
                : Identifiers.quote(
                        columns.get(index.columns().get((int) place - 1)).name());
    }

    private static @Nullable String comment(Arguments a) {
        String catalog = a.text(1);
        Relation relation = relation(a);
        if (relation != null && (catalog.isEmpty() || catalog.equals("pg_class"))) {
            return relation.comment();
        }
        SchemaDef schema = Oids.schema(dictionary(a.environment()), a.integer(0));
        return schema != null && (catalog.isEmpty() || catalog.equals("pg_namespace")) ? schema.comment() : null;
    }

    private static @Nullable Object findOrNull(SqlType type, Arguments a) {
        try {
            return TextForm.parse(type, a.text(0), a.environment());
        } catch (SqlException e) {
            if (EnumSet.of(SqlState.UNDEFINED_TABLE, SqlState.UNDEFINED_SCHEMA, SqlState.UNDEFINED_OBJECT)
                    .contains(e.state())) {
                return null;
            }
            throw e;
        }
    }

    /** Applies the function unless there is nothing to apply it to. */
    static <T, R> @Nullable R given(@Nullable T subject, Function<T, @Nullable R> function) {
        return subject == null ? null : function.apply(subject);
    }
}
