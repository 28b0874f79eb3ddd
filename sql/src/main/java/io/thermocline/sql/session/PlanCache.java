package io.thermocline.sql.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.thermocline.io.Sizes;
import io.thermocline.sql.bind.Compiled;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Secrets;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.type.SqlType;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The statements that were prepared lately, by their text, and their plans. A plan holds for one dictionary, and every
 * change of the schema makes a new dictionary, so that nothing has to be told about DDL.
 */
final class PlanCache {
    /** A longer text carries its data, and will hardly come again. */
    private static final int MAX_CACHED_CHARS = 16 * 1024;

    private static final long MAX_BYTES = 32 * Sizes.MIB;
    private static final int HEAP_SHARE = 16;
    private static final int BYTES_PER_ENTRY = 4096;
    private static final int BYTES_PER_CHAR = 64;
    private static final int MAX_PLANS_PER_TEXT = 6;

    /** All that a plan depends on besides its text. */
    record Premises(Dictionary dictionary, long roleId, SearchPath path, ZoneId zone, List<SqlType> parameters) {}

    record Variant(Premises premises, Compiled compiled) {}

    /** A parsed statement and its latest plans. Two sessions that add one at once may lose one, which is no harm. */
    static final class Entry {
        final String text;
        final Statement statement;
        final int parameterCount;
        private volatile List<Variant> variants = List.of();
        private volatile @Nullable Entry returning;

        Entry(String text, Statement statement, int parameterCount) {
            this.text = text;
            this.statement = statement;
            this.parameterCount = parameterCount;
        }

        /** The same change with a {@code RETURNING} clause. Clients ask for the same one each time, so that is kept. */
        Entry returning(List<QueryBody.Item> items) {
            Entry known = returning;
            if (known == null || !((Change) known.statement).returning().equals(items)) {
                known = new Entry(text, withReturning((Change) statement, items), parameterCount);
                returning = known;
            }
            return known;
        }

        private static Change withReturning(Change change, List<QueryBody.Item> items) {
            return switch (change) {
                case Change.Insert c ->
                    new Change.Insert(
                            c.with(), c.table(), c.columns(), c.overriding(), c.source(), c.onConflict(), items);
                case Change.Update c ->
                    new Change.Update(c.with(), c.table(), c.assignments(), c.from(), c.where(), items);
                case Change.Delete c -> new Change.Delete(c.with(), c.table(), c.using(), c.where(), items);
            };
        }

        @Nullable
        Variant find(Premises premises) {
            for (Variant variant : variants) {
                if (variant.premises.equals(premises)) {
                    return variant;
                }
            }
            return null;
        }

        void add(Variant variant) {
            variants = Stream.concat(
                            Stream.of(variant), variants.stream().filter(old -> !old.premises.equals(variant.premises)))
                    .limit(MAX_PLANS_PER_TEXT)
                    .toList();
        }
    }

    private final Cache<String, Entry> entries = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / HEAP_SHARE))
            .<String, Entry>weigher((sql, _) -> BYTES_PER_ENTRY + BYTES_PER_CHAR * sql.length())
            .build();

    Entry get(String sql) {
        Entry entry = sql.length() > MAX_CACHED_CHARS ? null : entries.getIfPresent(sql);
        if (entry == null) {
            Parser.Parsed parsed = Parser.parse(sql);
            entry = new Entry(Secrets.hiddenIn(sql, parsed.statement()), parsed.statement(), parsed.parameterCount());
            if (sql.length() <= MAX_CACHED_CHARS && !(entry.statement instanceof Ddl)) {
                entries.put(sql, entry);
            }
        }
        return entry;
    }
}
