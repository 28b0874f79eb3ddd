package io.thermocline.sql.catalog;

import static io.thermocline.sql.catalog.PgFunctions.dictionary;
import static java.util.Objects.requireNonNull;

import io.thermocline.sql.function.Arguments;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.Oid;
import io.thermocline.sql.type.TypeKind;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The catalog's functions that return rows. */
public final class PgTableFunctions {
    /** It is in {@code information_schema}, unlike any other function. */
    public static final String EXPAND_ARRAY = "_pg_expandarray";

    private PgTableFunctions() {}

    public static void declare(BiConsumer<String, Function<Arguments, Stream<@Nullable Object[]>>> table) {
        table.accept(
                EXPAND_ARRAY + "(anyarray) x anyelement, n int",
                a -> IntStream.range(0, a.array(0).size())
                        .mapToObj(i -> row(a.array(0).get(i), i + 1L)));
        table.accept(
                "pg_options_to_table(text[]) option_name text, option_value text",
                a -> a.array(0).stream()
                        .map(option -> Arrays.copyOf(String.valueOf(option).split("=", 2), 2, Object[].class)));
        table.accept(
                "pg_get_keywords() word text, catcode text",
                _ -> Identifiers.keywords().stream()
                        .sorted()
                        .map(word -> row(word, Identifiers.reservedWords().contains(word) ? "R" : "U")));
        table.accept(
                "pg_partition_ancestors(regclass) relid regclass",
                a -> family(a)
                        .flatMap(shown -> Stream.of(
                                shown.oid(), requireNonNull(shown.table()).id()))
                        .distinct()
                        .map(oid -> row(named(oid, a))));
        table.accept(
                "pg_partition_tree(regclass) relid regclass, parentrelid regclass, isleaf boolean, level int",
                a -> family(a).flatMap(shown -> tree(shown, a)));
    }

    /** The argument, if it is a partition or a partitioned table. */
    private static Stream<Shown> family(Arguments a) {
        Shown shown = Shown.of(dictionary(a.environment()), DefinitionFunctions.oidAt(a, 0));
        return shown != null && (shown.kind() == 'p' || shown.partition() != null) ? Stream.of(shown) : Stream.empty();
    }

    private static Stream<@Nullable Object[]> tree(Shown root, Arguments a) {
        TableDef table = requireNonNull(root.table());
        Oid parent = named(table.id(), a);
        if (root.partition() != null) {
            return Stream.<@Nullable Object[]>of(row(a.get(0), parent, true, 0L));
        }
        return Stream.concat(
                Stream.<@Nullable Object[]>of(row(parent, null, false, 0L)),
                table.layout().partitions().stream()
                        .map(each -> row(named(requireNonNull(each.relation()).id(), a), parent, true, 1L)));
    }

    private static Oid named(long oid, Arguments a) {
        return Oid.of(TypeKind.REGCLASS, oid, a.environment());
    }

    private static @Nullable Object[] row(@Nullable Object... values) {
        return values;
    }
}
