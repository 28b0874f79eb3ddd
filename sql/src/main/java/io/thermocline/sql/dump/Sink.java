package io.thermocline.sql.dump;

import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a dump goes. */
public interface Sink {
    /** Takes the rows of one table. */
    interface Rows extends AutoCloseable {
        /** The values are those of the table's live columns. */
        void add(@Nullable Object[] values);

        @Override
        void close();
    }

    /** Takes a statement without its semicolon. The subject is what it makes, in words. */
    void statement(Subject subject, String sql);

    /** Begins a table's rows. {@code insert} is a statement for them, up to and including {@code VALUES}. */
    Rows rows(Subject subject, String insert, List<SqlType> types);

    /** Is told of a definition or rows that cannot be read. It throws to end the dump. */
    void unreadable(Subject subject, RuntimeException failure);

    /** Is told of something that the statements leave out. */
    void note(String message);
}
