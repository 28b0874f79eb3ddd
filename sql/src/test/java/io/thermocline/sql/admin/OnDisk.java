package io.thermocline.sql.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A database on real files, with folders beside it for tablespaces. */
abstract class OnDisk {
    @TempDir
    Path root;

    SqlDatabase database;
    Session session;

    @BeforeEach
    void open() {
        database = SqlDatabase.open(root.resolve("db"), Sql.MEMORY_BYTES);
        session = Sql.connect(database);
    }

    @AfterEach
    void close() {
        session.close();
        database.close();
    }

    /** Statements with semicolons between them, in which {@code ~} is the root folder. */
    void run(String statements) {
        Sql.run(session, statements.replace("~", root.toString()).split(";", -1));
    }

    List<String> rows(String query) {
        return Sql.rows(session, query);
    }

    long number(String query) {
        return Long.parseLong(Sql.value(session, query));
    }

    /** Each statement fails in this way. */
    void refused(String state, String... statements) {
        for (String statement : statements) {
            assertThat(Sql.stateOf(() -> run(statement))).as(statement).isEqualTo(state);
        }
    }

    /** An insert of rows of about 200 bytes into a table of a number and a text. */
    static String fill(String table, int from, int to) {
        return "INSERT INTO " + table + " SELECT n, repeat('x', 200) FROM generate_series(" + from + ", " + to + ") n";
    }
}
