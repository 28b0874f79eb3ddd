package io.thermocline.sql.dump;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.TableElement;
import java.util.List;

/** Small pieces of SQL. */
public final class Words {
    private Words() {}

    /** The keywords that a constant is named after. */
    static String of(Enum<?> constant) {
        return constant.name().replace('_', ' ');
    }

    /** The options of a sequence but for its type, each after a space. */
    static String optionsOf(SequenceDef sequence) {
        return " START " + sequence.start() + " INCREMENT " + sequence.increment() + " MINVALUE " + sequence.minimum()
                + " MAXVALUE " + sequence.maximum() + (sequence.cache() == 1 ? "" : " CACHE " + sequence.cache())
                + (sequence.cycle() ? " CYCLE" : "");
    }

    public static String columns(TableDef table, List<Integer> numbers) {
        return numbers.stream()
                .map(number -> Identifiers.quote(table.columns().get(number).name()))
                .collect(joining(", ", "(", ")"));
    }

    /** The columns of an index, each with its order. */
    public static String parts(TableDef table, IndexDef index) {
        return index.parts().stream().map(part -> part(table, part)).collect(joining(", ", "(", ")"));
    }

    private static String part(TableDef table, IndexDef.Part part) {
        String nulls = part.nullsFirst() ? " NULLS FIRST" : " NULLS LAST";
        return Identifiers.quote(table.columns().get(part.column()).name())
                + (part.descending() ? " DESC" : "")
                + (part.nullsFirst() == part.descending() ? "" : nulls);
    }

    public static String foreignKey(TableDef table, ForeignKeyDef key, String parentName, TableDef parent) {
        return "FOREIGN KEY " + columns(table, key.columns()) + " REFERENCES " + parentName
                + columns(parent, key.parentColumns()) + (key.matchFull() ? " MATCH FULL" : "")
                + action("UPDATE", key.onUpdate()) + action("DELETE", key.onDelete());
    }

    private static String action(String event, TableElement.Action action) {
        return action == TableElement.Action.NO_ACTION ? "" : " ON " + event + " " + of(action);
    }
}
