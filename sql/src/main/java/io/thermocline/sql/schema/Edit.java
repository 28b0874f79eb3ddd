package io.thermocline.sql.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The new state of one definition: null if it is dropped. */
record Edit(long id, @Nullable Definition definition) {
    static Dictionary applyAll(List<Edit> edits, Dictionary dictionary) {
        Dictionary result = dictionary;
        for (Edit edit : edits) {
            result = result.with(edit.id, edit.definition);
        }
        return result;
    }
}
