package io.thermocline.sql.dump;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Identifiers;
import java.util.List;

/** Small pieces of SQL. */
final class Words {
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

    static String columns(TableDef table, List<Integer> numbers) {
        return numbers.stream()
                .map(number -> Identifiers.quote(table.columns().get(number).name()))
                .collect(joining(", ", "(", ")"));
    }
}
