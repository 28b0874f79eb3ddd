package io.thermocline.jdbc;

import static io.thermocline.jdbc.Fixture.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.thermocline.jdbc.Shop.Customer;
import io.thermocline.jdbc.Shop.Discount;
import io.thermocline.jdbc.Shop.Label;
import io.thermocline.jdbc.Shop.Purchase;
import io.thermocline.jdbc.Shop.Sample;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.Timeouts;
import org.hibernate.cfg.Configuration;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.tool.schema.spi.SchemaManagementException;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.format.FormatMapper;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;

/** What must work with either dialect. Hibernate is slow to start, so the tests share a factory and empty its tables. */
@Timeout(120)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class HibernateCases {
    final HikariDataSource pool = new HikariDataSource();
    SessionFactory factory;

    /** What this way of running Hibernate adds to the settings. */
    abstract Configuration configure(Configuration common);

    /** Stands in for a JSON library. */
    private static final class JsonAsText implements FormatMapper {
        @Override
        public <T> T fromString(CharSequence text, JavaType<T> type, WrapperOptions options) {
            return type.fromString(text);
        }

        @Override
        public <T> String toString(T value, JavaType<T> type, WrapperOptions options) {
            return type.toString(value);
        }
    }

    SessionFactory start(String schemaAction) {
        var configuration = new Configuration()
                .addAnnotatedClasses(Customer.class, Purchase.class, Label.class, Discount.class, Sample.class)
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", true)
                .setProperty("hibernate.jdbc.batch_size", 20);
        configuration.getProperties().put("hibernate.type.json_format_mapper", new JsonAsText());
        configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", pool);
        return configure(configuration).buildSessionFactory();
    }

    @BeforeAll
    void create() {
        pool.setJdbcUrl("jdbc:thermocline:mem:" + UUID.randomUUID());
        factory = start("create");
    }

    @AfterEach
    void empty() {
        factory.getSchemaManager().truncateMappedObjects();
    }

    @AfterAll
    void drop() throws SQLException {
        try (pool;
                Connection connection = pool.getConnection();
                SessionFactory closing = factory) {
            closing.getSchemaManager().dropMappedObjects(false);
            assertThat(Fixture.rows(connection.getMetaData().getTables(null, "public", null, null)))
                    .isEmpty();
        }
    }

    private long save(Customer customer) {
        factory.inTransaction(session -> session.persist(customer));
        return customer.id;
    }

    <T> List<T> list(String hql, Class<T> type) {
        return factory.fromTransaction(
                session -> session.createSelectionQuery(hql, type).list());
    }

    @Test
    void theSchemaThatWasCreatedIsValidAndAChangedOneIsNot() throws SQLException {
        start("validate").close();
        try (Connection connection = pool.getConnection()) {
            run(connection, "ALTER TABLE customer ALTER joined TYPE text");
            assertThatThrownBy(factory.getSchemaManager()::validateMappedObjects)
                    .isInstanceOf(SchemaManagementException.class)
                    .hasMessageContaining("joined");
            run(connection, "ALTER TABLE customer ALTER joined TYPE date USING joined::date");
        }
    }

    @Test
    void everyBasicTypeComesBackAsItWasSaved() {
        factory.inTransaction(session -> session.persist(new Sample()));
        assertThat(list("from Sample", Sample.class))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(new Sample());
    }

    @Test
    void associationsAreSavedFetchedAndRemoved() {
        var ada = new Customer("Ada");
        var gift = new Label("gift");
        ada.buy(30, gift, new Label("late"));
        ada.buy(10, gift);
        ada.nicknames.add("Countess");
        long id = save(ada);
        save(new Customer("Bob"));
        assertThat(list(
                        "select c.name || ' ' || count(p) || ' ' || coalesce(sum(p.total), 0) from Customer c left"
                                + " join c.purchases p group by c.name order by c.name",
                        String.class))
                .containsExactly("Ada 2 40.00", "Bob 0 0");
        assertThat(list(
                        "from Purchase p join fetch p.labels join fetch p.customer where size(p.labels) = 2",
                        Purchase.class))
                .singleElement()
                .satisfies(purchase -> assertThat(purchase.labels)
                        .extracting(label -> label.name)
                        .containsOnly("gift", "late"));
        factory.inTransaction(session -> {
            Customer found = session.find(Customer.class, id);
            assertThat(found.nicknames).containsExactly("Countess");
            found.purchases.removeFirst();
        });
        assertThat(list("select total from Purchase", BigDecimal.class)).containsExactly(new BigDecimal("30.00"));
        factory.inTransaction(session -> session.remove(session.find(Customer.class, id)));
        assertThat(list("from Purchase", Purchase.class)).isEmpty();
    }

    @Test
    void pagesComeInOrder() {
        var ada = new Customer("Ada");
        IntStream.range(0, 120).forEach(ada::buy);
        save(ada);
        factory.inTransaction(session -> {
            var purchases = session.createSelectionQuery(
                            "from Purchase where total >= :least order by total desc", Purchase.class)
                    .setParameter("least", BigDecimal.TEN);
            assertThat(purchases.getResultCount()).isEqualTo(110);
            assertThat(purchases.setFirstResult(50).setMaxResults(3).list())
                    .extracting(purchase -> purchase.total.intValue())
                    .containsExactly(69, 68, 67);
            try (var scrolling = purchases.scroll()) {
                assertThat(scrolling.last()).isTrue();
                assertThat(scrolling.get().total.intValue()).isEqualTo(67);
            }
        });
    }

    @Test
    void bulkChangesReachEveryTableOfAHierarchy() {
        factory.inTransaction(session -> {
            session.persist(new Label("plain"));
            session.persist(new Discount());
        });
        factory.inTransaction(session -> {
            assertThat(session.createMutationQuery("update Discount set percent = 5, name = 'sale'")
                            .executeUpdate())
                    .isEqualTo(1);
            assertThat(session.createSelectionQuery("select name from Discount where percent = 5", String.class)
                            .list())
                    .containsExactly("sale");
            assertThat(session.createMutationQuery("delete from Label where name = 'sale'")
                            .executeUpdate())
                    .isEqualTo(1);
        });
        assertThat(list("select name from Label", String.class)).containsExactly("plain");
    }

    @Test
    void aViolationNamesItsConstraint() {
        save(new Customer("Ada"));
        assertThatThrownBy(() -> save(new Customer("Ada")))
                .isInstanceOfSatisfying(
                        ConstraintViolationException.class,
                        error -> assertThat(error.getConstraintName()).isNotBlank());
    }

    @Test
    void theSecondOfTwoOptimisticWritersFails() {
        long id = save(new Customer("Ada"));
        assertThatThrownBy(() -> factory.inTransaction(late -> {
                    late.find(Customer.class, id).name = "late";
                    factory.inTransaction(early -> early.find(Customer.class, id).name = "early");
                }))
                .isInstanceOf(OptimisticLockException.class);
        assertThat(list("select name || version from Customer", String.class)).containsExactly("early1");
    }

    @Test
    void aPessimisticLockMakesOthersWaitFailOrSkip() throws Exception {
        long id = save(new Customer("Ada"));
        save(new Customer("Bob"));
        Fixture.Call<String> waiter = factory.fromTransaction(holder -> {
            holder.find(Customer.class, id, LockModeType.PESSIMISTIC_WRITE).name = "Ada L.";
            for (var timeout : List.of(Timeouts.NO_WAIT, jakarta.persistence.Timeout.ms(20))) {
                assertThatThrownBy(() -> factory.inTransaction(
                                other -> other.find(Customer.class, id, LockModeType.PESSIMISTIC_READ, timeout)))
                        .rootCause()
                        .hasMessageContaining("lock");
            }
            assertThat(factory.fromTransaction(HibernateCases::unlockedNames)).containsExactly("Bob");
            return new Fixture.Call<>(() -> factory.fromTransaction(
                            other -> other.find(Customer.class, id, LockModeType.PESSIMISTIC_WRITE).name))
                    .blocked();
        });
        assertThat(waiter.get()).isEqualTo("Ada L.");
    }

    private static List<String> unlockedNames(Session session) {
        return session
                .createSelectionQuery("from Customer", Customer.class)
                .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                .setHint("jakarta.persistence.lock.timeout", Timeouts.SKIP_LOCKED_MILLI)
                .list()
                .stream()
                .map(customer -> customer.name)
                .toList();
    }
}
