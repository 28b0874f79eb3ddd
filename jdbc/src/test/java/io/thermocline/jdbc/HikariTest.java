package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

class HikariTest extends Fixture {
    private static final int ACCOUNTS = 5;

    private HikariDataSource pool(int size) {
        var config = new HikariConfig();
        config.setJdbcUrl(url);
        config.setUsername("sa");
        config.setPassword("");
        config.setMaximumPoolSize(size);
        return new HikariDataSource(config);
    }

    @Test
    void transfersThroughAPoolKeepTheTotal() throws Exception {
        run("CREATE TABLE account (id int PRIMARY KEY, balance int, moves int)");
        run("INSERT INTO account SELECT n, 100, 0 FROM generate_series(1, " + ACCOUNTS + ") n");
        try (HikariDataSource pool = pool(3)) {
            List<Call<Boolean>> calls = IntStream.range(0, 6)
                    .mapToObj(seed -> new Call<>(() -> transferMany(pool, new Random(seed))))
                    .toList();
            for (var call : calls) {
                call.get();
            }
        }
        assertThat(query("SELECT sum(balance), sum(moves) FROM account")).containsExactly("500|600");
    }

    private static boolean transferMany(DataSource pool, Random random) throws SQLException {
        for (int done = 0; done < 50; ) {
            try (Connection pooled = pool.getConnection();
                    PreparedStatement add = pooled.prepareStatement(
                            "UPDATE account SET balance = balance + ?, moves = moves + 1 WHERE id = ?")) {
                pooled.setAutoCommit(false);
                for (int amount : new int[] {-7, 7}) {
                    add.setInt(1, amount);
                    add.setInt(2, 1 + random.nextInt(ACCOUNTS));
                    add.executeUpdate();
                }
                pooled.commit();
                done++;
            } catch (SQLTransactionRollbackException e) {
                assertThat(e.getSQLState()).isEqualTo("40P01");
            }
        }
        return true;
    }

    @Test
    void aConnectionComesBackFromThePoolAsNew() throws SQLException {
        run("CREATE TABLE t (n int)");
        try (HikariDataSource pool = pool(1)) {
            Connection real;
            try (Connection pooled = pool.getConnection()) {
                real = pooled.unwrap(Connection.class);
                pooled.setAutoCommit(false);
                pooled.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                run(pooled, "INSERT INTO t VALUES (1)");
            }
            try (Connection pooled = pool.getConnection()) {
                pooled.setReadOnly(true);
                pooled.setAutoCommit(false);
                assertThat(query(pooled, "TABLE t")).isEmpty();
            }
            try (Connection pooled = pool.getConnection()) {
                assertThat(pooled.unwrap(Connection.class)).isSameAs(real);
                assertThat(List.of(pooled.getAutoCommit(), pooled.isReadOnly(), pooled.getTransactionIsolation()))
                        .containsExactly(true, false, Connection.TRANSACTION_READ_COMMITTED);
            }
        }
    }

    @Test
    void aPoolCanBeSetUpByTheDataSourcesClassAndWithoutAutoCommit() throws SQLException {
        run("CREATE SCHEMA shop");
        var config = new HikariConfig();
        config.setDataSourceClassName(ThermoclineDataSource.class.getName());
        config.addDataSourceProperty("url", url);
        config.setAutoCommit(false);
        config.setSchema("shop");
        config.setTransactionIsolation("TRANSACTION_SERIALIZABLE");
        config.setMaximumPoolSize(1);
        try (var pool = new HikariDataSource(config)) {
            for (int i = 0; i < 2; i++) {
                try (Connection pooled = pool.getConnection()) {
                    assertThat(query(pooled, "SELECT current_schema(), current_setting('transaction_isolation')"))
                            .containsExactly("shop|serializable");
                }
            }
        }
    }
}
