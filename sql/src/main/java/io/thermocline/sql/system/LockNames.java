package io.thermocline.sql.system;

import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells what the numbers are that transactions lock. */
final class LockNames {
    /** The name is null for what the reader cannot see: what another session has not committed, or keeps to itself. */
    record Named(String kind, @Nullable String name) {}

    private static final Named HIDDEN = new Named("OTHER", null);

    private final Map<Long, Named> names = new HashMap<>();

    LockNames(Dictionary dictionary, Catalog catalog) {
        for (OpenTablespace tablespace : catalog.tablespaces()) {
            Named named = new Named("TABLESPACE", tablespace.name());
            names.put(tablespace.useLock(), named);
            names.put(tablespace.administratorLock(), named);
        }
        for (SchemaDef schema : dictionary.schemas()) {
            names.put(schema.id(), new Named("SCHEMA", schema.name()));
            dictionary
                    .relationsIn(schema.id())
                    .forEach(relation -> add(schema.name() + "." + relation.name(), relation));
        }
    }

    private void add(String name, Relation relation) {
        String kind = switch (relation) {
            case TableDef _, PartitionTable _ -> "TABLE";
            case ViewDef _, VirtualTable _ -> "VIEW";
            case SequenceDef _ -> "SEQUENCE";
            case IndexDef _ -> "INDEX";
        };
        names.put(relation.id(), new Named(kind, name));
        if (relation instanceof TableDef table) {
            boolean plain = table.layout().partitioning() == null;
            table.layout()
                    .partitions()
                    .forEach(partition -> names.put(
                            partition.gate(), new Named("PARTITION", plain ? name : name + "." + partition.name())));
        }
    }

    Named of(long object) {
        return names.getOrDefault(object, HIDDEN);
    }
}
