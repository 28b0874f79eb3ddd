package io.thermocline.sql.catalog;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The constraints and defaults of all tables, by their numbers. A number is a hash of the table and the name, so that it
 * stays the same while other things come and go.
 */
final class Pieces {
    /** A piece of a table, or one that a partition has from its table. */
    record Piece(long oid, Shown holder, Droppable what) {
        TableDef table() {
            return requireNonNull(holder.table());
        }
    }

    private static final Cache<Dictionary, Pieces> KNOWN = Caffeine.newBuilder()
            .executor(Runnable::run)
            .weakKeys()
            .softValues()
            .build();

    private final Map<Long, Piece> byOid = new LinkedHashMap<>();

    private Pieces(Dictionary dictionary) {
        Shown.all(dictionary).filter(Shown::isTable).forEach(this::addAllOf);
    }

    static Pieces of(Dictionary dictionary) {
        return KNOWN.get(dictionary, Pieces::new);
    }

    private void addAllOf(Shown holder) {
        TableDef table = requireNonNull(holder.table());
        table.checks().forEach(check -> add(holder, new Droppable.Check(table, check)));
        table.liveColumns().stream()
                .filter(Pieces::hasDefault)
                .forEach(column -> add(holder, new Droppable.Default(table, column)));
        if (holder.partition() == null) {
            table.indexes().stream()
                    .filter(IndexDef::isConstraint)
                    .forEach(index -> add(holder, new Droppable.Index(table, index)));
            table.foreignKeys().forEach(key -> add(holder, new Droppable.ForeignKey(table, key)));
        }
    }

    /** In PostgreSQL an identity is no default. */
    static boolean hasDefault(ColumnDef column) {
        return column.defaultValue() != null && column.identity() == ColumnDef.Identity.NONE;
    }

    private void add(Shown holder, Droppable what) {
        long hash =
                new SplittableRandom(holder.oid() << Integer.SIZE ^ what.piece().hashCode()).nextLong(Oids.DERIVED);
        while (byOid.containsKey(Oids.DERIVED + hash)) {
            hash = (hash + 1) % Oids.DERIVED;
        }
        byOid.put(Oids.DERIVED + hash, new Piece(Oids.DERIVED + hash, holder, what));
    }

    Stream<Piece> all() {
        return byOid.values().stream();
    }

    @Nullable
    Piece find(long oid) {
        return byOid.get(oid);
    }
}
