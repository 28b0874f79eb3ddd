package io.thermocline.sql.catalog;

import static io.thermocline.sql.catalog.DefinitionFunctions.given;
import static io.thermocline.sql.catalog.PgFunctions.dictionary;
import static io.thermocline.sql.catalog.PgFunctions.session;
import static java.util.stream.Collectors.joining;

import io.thermocline.sql.function.Arguments;
import io.thermocline.sql.function.Library;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.system.Instance;
import io.thermocline.sql.system.SystemView;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Stores;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sizes of relations: their pages in memory and on disk, before compression. A primary key is part of its rows. */
final class SizeFunctions {
    private static final List<String> UNITS = List.of("bytes", "kB", "MB", "GB", "TB", "PB");
    private static final BigDecimal STEP = BigDecimal.valueOf(1024);

    /** A figure is shown in the first unit in which it is less than this. */
    private static final BigDecimal MOST = BigDecimal.valueOf(10 * 1024);

    private SizeFunctions() {}

    static void declare(Library all) {
        Library library = all.changing();
        library.general("pg_relation_size, pg_table_size(regclass) bigint", a -> size(a, Shown::stores));
        library.general("pg_indexes_size(regclass) bigint", a -> size(a, SizeFunctions::ofIndexes));
        library.general(
                "pg_total_relation_size(regclass) bigint",
                a -> size(
                        a,
                        shown -> Stream.concat(shown.stores().stream(), ofIndexes(shown).stream())
                                .toList()));
        for (String parameter : List.of("text", "oid")) {
            library.general(
                    "pg_database_size(" + parameter + ") bigint",
                    a -> PrivilegeFunctions.isDatabase(a.get(0)) ? bytesIn(a, _ -> true) : null);
            library.general(
                    "pg_tablespace_size(" + parameter + ") bigint",
                    a -> given(
                            PrivilegeFunctions.tablespace(a, 0),
                            space -> bytesIn(a, store -> store.space() == space.id())));
        }
        library.general(
                "pg_tablespace_location(oid) text",
                a ->
                        given(
                                PrivilegeFunctions.tablespace(a, 0),
                                space -> session(a.environment())
                                        .instance()
                                        .engine()
                                        .catalog()
                                        .tablespace((int) space.id())
                                        .locations()
                                        .stream()
                                        .map(Path::toString)
                                        .collect(joining(", "))));
        all.define("pg_size_pretty(numeric) text", SizeFunctions::pretty);
    }

    private static @Nullable Long size(Arguments a, Function<Shown, List<Integer>> stores) {
        Shown shown = Shown.of(dictionary(a.environment()), DefinitionFunctions.oidAt(a, 0));
        if (shown == null) {
            return null;
        }
        // As in PostgreSQL, so that a sum over all relations counts nothing twice.
        return shown.kind() == 'p' ? 0 : session(a.environment()).instance().bytesOf(stores.apply(shown));
    }

    private static List<Integer> ofIndexes(Shown shown) {
        TableDef table = shown.table();
        return table == null || !shown.isTable()
                ? List.of()
                : table.indexes().stream()
                        .filter(index -> shown.partition() == null || index.hasLocalTrees())
                        .flatMap(index -> new Shown(index, 'i', table, shown.partition()).stores().stream())
                        .toList();
    }

    private static long bytesIn(Arguments a, Predicate<Store> chosen) {
        Instance instance = session(a.environment()).instance();
        Stores stores = instance.engine().storage().transactions().stores();
        return instance.bytesOf(SystemView.all(dictionary(a.environment()), TableDef.class)
                .flatMap(table -> table.stores().stream())
                .filter(id ->
                        Optional.ofNullable(stores.find(id)).filter(chosen).isPresent())
                .toList());
    }

    private static String pretty(BigDecimal bytes) {
        BigDecimal shown = bytes;
        int unit = 0;
        while (shown.abs().compareTo(MOST) >= 0 && unit + 1 < UNITS.size()) {
            shown = bytes.divide(STEP.pow(++unit), 0, RoundingMode.HALF_UP);
        }
        return shown.toPlainString() + " " + UNITS.get(unit);
    }
}
