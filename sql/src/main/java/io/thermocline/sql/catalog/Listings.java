package io.thermocline.sql.catalog;

import static java.util.Objects.requireNonNull;

import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Counter;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable.Reading;
import io.thermocline.sql.system.Facts;
import io.thermocline.sql.system.SystemView;

/** The views that people read, as opposed to the tables that tools join. */
final class Listings {
    static final SystemView TABLES = SystemView.live(
            "pg_tables",
            "schemaname tablename tableowner tablespace hasindexes:boolean hasrules:boolean=f hastriggers:boolean=f rowsecurity:boolean=f",
            reading -> Shown.all(reading.dictionary())
                    .filter(Shown::isTable)
                    .map(shown -> row(reading, shown, "table")
                            .withValue(
                                    "hasindexes",
                                    !requireNonNull(shown.table()).indexes().isEmpty())));

    static final SystemView VIEWS = SystemView.live(
            "pg_views",
            "schemaname viewname viewowner definition",
            reading -> Shown.all(reading.dictionary())
                    .filter(shown -> shown.kind() == 'v')
                    .map(shown -> row(reading, shown, "view")
                            .withLazy(
                                    "definition",
                                    () -> shown.relation() instanceof ViewDef view
                                            ? new Definitions(reading.environment()).view(view)
                                            : null)));

    static final SystemView INDEXES = SystemView.live(
            "pg_indexes",
            "schemaname tablename indexname tablespace indexdef",
            reading -> Shown.all(reading.dictionary())
                    .filter(shown -> shown.relation() instanceof IndexDef)
                    .map(shown -> row(reading, shown, "index")
                            .with("tablename", requireNonNull(shown.table()).name())
                            .with(
                                    "indexdef",
                                    new Definitions(reading.environment()).index((IndexDef) shown.relation(), false))));

    static final SystemView SEQUENCES = SystemView.live(
            "pg_sequences",
            """
            schemaname sequencename sequenceowner data_type start_value:bigint min_value:bigint max_value:bigint
            increment_by:bigint cycle:boolean cache_size:bigint last_value:bigint
            """,
            reading -> Shown.all(reading.dictionary())
                    .filter(shown -> shown.kind() == 'S')
                    .map(shown -> sequenceRow(reading, shown)));

    private Listings() {}

    private static Facts row(Reading reading, Shown shown, String noun) {
        Dictionary dictionary = reading.dictionary();
        Relation relation = shown.relation();
        int space = RelationCatalogs.spaceOf(shown);
        return new Facts()
                .with("schemaname", dictionary.schema(relation.schemaId()).name())
                .with(noun + "name", relation.name())
                .with(noun + "owner", dictionary.roleName(dictionary.ownerOf(relation)))
                .withLazy(
                        "tablespace",
                        () -> space == TablespaceDefinition.MAIN.space()
                                ? null
                                : ((SessionEnvironment) reading.environment())
                                        .instance()
                                        .tablespaceNames()
                                        .get(space));
    }

    private static Facts sequenceRow(Reading reading, Shown shown) {
        SequenceDef sequence = (SequenceDef) shown.relation();
        Authority reader = ((SessionEnvironment) reading.environment()).authority();
        Counter.Position position = sequence.counter().position();
        boolean readable = reader.has(Privilege.SELECT, sequence) || reader.has(Privilege.USAGE, sequence);
        return row(reading, shown, "sequence")
                .with("data_type", sequence.type().toString())
                .with("start_value", sequence.start())
                .with("min_value", sequence.minimum())
                .with("max_value", sequence.maximum())
                .with("increment_by", sequence.increment())
                .withValue("cycle", sequence.cycle())
                .with("cache_size", sequence.cache())
                .withValue("last_value", readable && position.called() ? position.value() : null);
    }
}
