package io.thermocline.sql.bind;

import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.table.Restart;
import io.thermocline.sql.table.Tables;
import java.time.ZoneId;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * What a statement is compiled against.
 *
 * @param zone in which times without an offset are read
 * @param locker called before a relation is looked into. It throws {@link Restart} if the dictionary is out of date
 * @param usable the secondary indexes that may be read
 */
public record Surroundings(
        Authority authority,
        SearchPath path,
        ZoneId zone,
        Tables tables,
        Consumer<Compiled.Lock> locker,
        Predicate<IndexDef> usable) {
    Dictionary dictionary() {
        return authority.dictionary();
    }
}
