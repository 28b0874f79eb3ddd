package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.syntax.Ddl;
import java.util.Locale;

/** The kinds of relation, as messages name them. */
final class Kinds {
    private Kinds() {}

    static Ddl.Kind of(Relation relation) {
        return switch (relation) {
            case TableDef _, PartitionTable _ -> Ddl.Kind.TABLE;
            case ViewDef _, VirtualTable _ -> Ddl.Kind.VIEW;
            case SequenceDef _ -> Ddl.Kind.SEQUENCE;
            case IndexDef _ -> Ddl.Kind.INDEX;
        };
    }

    static String noun(Ddl.Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    static void require(Relation relation, Ddl.Kind kind) {
        if (of(relation) != kind) {
            throw mismatch(relation, kind);
        }
    }

    static TableDef table(Relation relation) {
        require(relation, Ddl.Kind.TABLE);
        if (relation instanceof PartitionTable) {
            throw ofPartition(relation, SqlState.FEATURE_NOT_SUPPORTED);
        }
        return (TableDef) relation;
    }

    static SqlException ofPartition(Relation partition, SqlState state) {
        return new SqlException(
                        state,
                        "\"" + partition.name()
                                + "\" is a partition, and has no columns, constraints or indexes of its own")
                .withHint("Name its table instead, or detach it.");
    }

    static SqlException mismatch(Relation relation, Ddl.Kind wanted) {
        return new SqlException(
                SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is not " + withArticle(wanted));
    }

    static String withArticle(Ddl.Kind kind) {
        return (kind == Ddl.Kind.INDEX ? "an " : "a ") + noun(kind);
    }
}
