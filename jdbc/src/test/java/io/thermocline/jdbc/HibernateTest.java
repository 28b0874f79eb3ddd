package io.thermocline.jdbc;

import static io.thermocline.jdbc.Fixture.query;
import static io.thermocline.jdbc.Fixture.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.jdbc.Shop.Attachment;
import io.thermocline.jdbc.hibernate.ThermoclineDialect;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.hibernate.cfg.Configuration;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.junit.jupiter.api.Test;

/** Hibernate with no dialect named. */
class HibernateTest extends HibernateCases {
    @Override
    Configuration configure(Configuration common) {
        return common.addAnnotatedClass(Attachment.class);
    }

    @Test
    void updateAddsWhatIsMissingAndNothingElse() throws SQLException {
        String constraints =
                "SELECT table_name, constraint_type, count(*) FROM information_schema.table_constraints GROUP BY 1, 2"
                        + " ORDER BY 1, 2";
        try (Connection connection = pool.getConnection()) {
            List<String> before = query(connection, constraints);
            run(connection, "ALTER TABLE customer DROP joined; DROP TABLE purchase_label");
            start("update").close();
            factory.getSchemaManager().validateMappedObjects();
            assertThat(query(connection, constraints)).isEqualTo(before);
            assertThat(Fixture.rows(
                            connection.getMetaData().getIndexInfo(null, null, "customer", false, true), "INDEX_NAME"))
                    .contains("by_tier");
        }
    }

    @Test
    void aBulkUpdateMayFollowAnAssociation() {
        var ada = new Shop.Customer("Ada");
        var bob = new Shop.Customer("Bob");
        ada.buy(1);
        bob.buy(2);
        factory.inTransaction(session -> {
            List.of(ada, bob).forEach(session::persist);
            session.createMutationQuery("update Purchase p set p.total = p.total + 10 where p.customer.name = 'Bob'")
                    .executeUpdate();
        });
        assertThat(list("select cast(total as Integer) from Purchase order by total", Integer.class))
                .containsExactly(1, 12);
    }

    @Test
    void largeObjectsAreOrdinaryColumns() {
        assertThat(factory.unwrap(SessionFactoryImplementor.class)
                        .getJdbcServices()
                        .getDialect())
                .isInstanceOf(ThermoclineDialect.class);
        factory.inTransaction(session -> session.persist(new Attachment()));
        assertThat(list("from Attachment where length(body) = 100000", Attachment.class))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(new Attachment());
    }
}
