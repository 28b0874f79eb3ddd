package io.thermocline.jdbc;

import org.hibernate.cfg.Configuration;
import org.hibernate.dialect.PostgreSQLDialect;

/** An application that names PostgreSQL's dialect gets all that needs none of that server's internals. */
class HibernateAsPostgresTest extends HibernateCases {
    @Override
    Configuration configure(Configuration common) {
        return common.setProperty("hibernate.dialect", PostgreSQLDialect.class);
    }
}
