package io.thermocline.sql.schema;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a role may be allowed to do to an object. The order is part of the stored format. */
public enum Privilege {
    INSERT('a'),
    SELECT('r'),
    UPDATE('w'),
    DELETE('d'),
    TRUNCATE('D'),
    REFERENCES('x'),
    TRIGGER('t'),
    USAGE('U'),
    CREATE('C'),
    TEMPORARY('T'),
    CONNECT('c');

    private final char letter;

    Privilege(char letter) {
        this.letter = letter;
    }

    /** What stands for it in PostgreSQL's lists. */
    public char letter() {
        return letter;
    }

    public static @Nullable Privilege find(String word) {
        String name = word.equalsIgnoreCase("temp") ? TEMPORARY.name() : word;
        return Arrays.stream(values())
                .filter(each -> each.name().equalsIgnoreCase(name))
                .findAny()
                .orElse(null);
    }
}
