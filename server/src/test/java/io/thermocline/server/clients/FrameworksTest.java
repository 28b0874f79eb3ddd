package io.thermocline.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.thermocline.server.rig.TestServer;
import io.thermocline.server.rig.WithServer;
import jakarta.persistence.*;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flywaydb.core.Flyway;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Test;

/** HikariCP, Flyway and Hibernate on pgJDBC, each set up as for PostgreSQL. */
class FrameworksTest extends WithServer {
    @Entity(name = "Book")
    public static class Book {
        @Id
        @GeneratedValue
        Long id;

        @Version
        int version;

        @Column(unique = true)
        String title;

        Instant printed = Instant.parse("2020-02-02T02:02:02Z");

        @ElementCollection
        Set<String> topics = new HashSet<>();
    }

    private HikariDataSource pool() {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(server.url());
        pool.setUsername("admin");
        pool.setPassword(TestServer.PASSWORD);
        pool.setMaximumPoolSize(4);
        return pool;
    }

    private static SessionFactory hibernate(HikariDataSource pool, String schemaAction) {
        Configuration configuration = new Configuration()
                .addAnnotatedClass(Book.class)
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", true)
                .setProperty("hibernate.jdbc.batch_size", 20);
        configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", pool);
        return configuration.buildSessionFactory();
    }

    @Test
    void hibernateMakesValidatesAndUsesItsSchema() {
        try (HikariDataSource pool = pool()) {
            hibernate(pool, "update").close();
            hibernate(pool, "update").close();
            try (SessionFactory factory = hibernate(pool, "validate")) {
                factory.inTransaction(session -> IntStream.range(0, 120).forEach(n -> {
                    Book book = new Book();
                    book.title = "Book " + n;
                    book.topics.add("topic " + n % 3);
                    session.persist(book);
                }));
                factory.inTransaction(session -> {
                    Book book = session.createQuery(
                                    "from Book b where :topic member of b.topics order by b.id", Book.class)
                            .setParameter("topic", "topic 1")
                            .setFirstResult(1)
                            .setMaxResults(1)
                            .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                            .getSingleResult();
                    assertThat(List.of(book.title, book.printed)).containsExactly("Book 4", new Book().printed);
                    book.title = "Changed";
                });
            }
        }
        assertThat(server.ask("SELECT version FROM book WHERE title = 'Changed'"))
                .isEqualTo("1");
    }

    @Test
    void flywayMigratesUndoesAFailedMigrationAndCleans() throws IOException {
        Path scripts = Files.createDirectory(directory.resolve("migrations"));
        Files.writeString(
                scripts.resolve("V1__tables.sql"),
                "CREATE TABLE t (id serial PRIMARY KEY); CREATE VIEW v AS TABLE t; CREATE SEQUENCE s;");
        Files.writeString(
                scripts.resolve("V2__rows.sql"), "ALTER TABLE t ADD word text;\nCOPY t (word) FROM stdin;\none\n\\.\n");
        try (HikariDataSource pool = pool()) {
            Supplier<Flyway> flyway = () -> Flyway.configure()
                    .dataSource(pool)
                    .schemas("app")
                    .locations("filesystem:" + scripts)
                    .cleanDisabled(false)
                    .load();
            assertThat(flyway.get().migrate().migrationsExecuted).isEqualTo(2);
            Files.writeString(scripts.resolve("V3__broken.sql"), "DELETE FROM t; SELECT 1 / 0;");
            assertThatThrownBy(() -> flyway.get().migrate()).hasMessageContaining("22012");
            assertThat(server.ask("SELECT word FROM app.t")).isEqualTo("one");
            assertThat(flyway.get().info().pending()).hasSize(1);
            flyway.get().clean();
            assertThat(server.ask("SELECT to_regnamespace('app')")).isEqualTo("null");
            Files.delete(scripts.resolve("V3__broken.sql"));
            Flyway inPublic = Flyway.configure()
                    .dataSource(pool)
                    .locations("filesystem:" + scripts)
                    .cleanDisabled(false)
                    .load();
            inPublic.migrate();
            inPublic.clean();
            assertThat(server.ask("SELECT count(*) FROM pg_class WHERE relnamespace = 'public'::regnamespace"))
                    .isEqualTo("0");
        }
    }
}
