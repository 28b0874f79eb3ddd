package io.thermocline.perf.peer;

import io.thermocline.Keys;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One SQL table, through the JDBC driver: a connection and prepared statements for each thread. */
final class JdbcPeer implements Peer {
    private record Client(
            Connection connection,
            PreparedStatement insert,
            PreparedStatement select,
            PreparedStatement update,
            PreparedStatement range) {}

    @FunctionalInterface
    private interface Work<T extends @Nullable Object> {
        T run(Client client) throws SQLException;
    }

    private final String url;
    private final Path log;
    private final Map<Thread, Client> clients = new ConcurrentHashMap<>();

    JdbcPeer(Path directory, long memoryBytes) {
        this.url = "jdbc:thermocline:" + directory + "?durability=async&memory=" + memoryBytes;
        this.log = directory.resolve("log");
        execute("CREATE TABLE bench (id bigint PRIMARY KEY, value bytea NOT NULL)");
    }

    @Override
    public void load(List<Row> rows) {
        withClient(client -> {
            client.connection.setAutoCommit(false);
            for (Row row : rows) {
                client.insert.setLong(1, Keys.toLong(row.key()));
                client.insert.setBytes(2, row.value());
                client.insert.addBatch();
            }
            client.insert.executeBatch();
            client.connection.setAutoCommit(true);
            return true;
        });
    }

    @Override
    public void settle() {
        execute("CHECKPOINT");
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return this.<byte @Nullable []>withClient(client -> {
            client.select.setLong(1, Keys.toLong(key));
            try (ResultSet row = client.select.executeQuery()) {
                return row.next() ? row.getBytes(1) : null;
            }
        });
    }

    @Override
    public void put(byte[] key, byte[] value) {
        withClient(client -> {
            client.update.setBytes(1, value);
            client.update.setLong(2, Keys.toLong(key));
            return client.update.executeUpdate();
        });
    }

    @Override
    public void scan(byte[] from, int count, Consumer<byte[]> values) {
        withClient(client -> {
            client.range.setLong(1, Keys.toLong(from));
            client.range.setInt(2, count);
            try (ResultSet rows = client.range.executeQuery()) {
                while (rows.next()) {
                    values.accept(rows.getBytes(1));
                }
            }
            return true;
        });
    }

    @Override
    public boolean isLog(Path file) {
        return file.startsWith(log);
    }

    private void execute(String sql) {
        withClient(client -> {
            try (Statement statement = client.connection.createStatement()) {
                return statement.execute(sql);
            }
        });
    }

    private <T extends @Nullable Object> T withClient(Work<T> work) {
        try {
            Client client = clients.get(Thread.currentThread());
            if (client == null) {
                Connection connection = DriverManager.getConnection(url);
                client = new Client(
                        connection,
                        connection.prepareStatement("INSERT INTO bench VALUES (?, ?)"),
                        connection.prepareStatement("SELECT value FROM bench WHERE id = ?"),
                        connection.prepareStatement("UPDATE bench SET value = ? WHERE id = ?"),
                        connection.prepareStatement("SELECT value FROM bench WHERE id >= ? ORDER BY id LIMIT ?"));
                clients.put(Thread.currentThread(), client);
            }
            return work.run(client);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
