package io.thermocline.jdbc;

import static io.thermocline.jdbc.Fixture.assertFails;
import static io.thermocline.jdbc.Fixture.query;
import static io.thermocline.jdbc.Fixture.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.Database;
import io.thermocline.Options;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class DriverTest {
    @TempDir
    Path folder;

    private Path directory() {
        return folder.resolve("new/db");
    }

    private String url() {
        return "jdbc:thermocline:" + directory();
    }

    private static Connection connect(String url) throws SQLException {
        return DriverManager.getConnection(url);
    }

    @Test
    void theDriverIsFoundAsAServiceAndTakesOnlyItsOwnUrls() throws SQLException {
        assertThat(ServiceLoader.load(Driver.class)).hasAtLeastOneElementOfType(ThermoclineDriver.class);
        Driver driver = DriverManager.getDriver(url());
        assertThat(driver.connect("jdbc:h2:mem:test", null)).isNull();
        assertThat(driver.getPropertyInfo(url() + "?memory=1G", null))
                .extracting(option -> option.name + "=" + option.value)
                .containsExactly("memory=1G", "durability=null");
    }

    @Test
    void aMissingDirectoryIsMadeAndKeepsWhatWasCommitted() throws SQLException {
        try (Connection connection = connect(url())) {
            run(connection, "CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t VALUES (1)");
            connection.setAutoCommit(false);
            run(connection, "INSERT INTO t VALUES (2)");
        }
        try (Connection connection = connect(url())) {
            assertThat(query(connection, "TABLE t")).containsExactly("1");
        }
    }

    @Test
    void everySpellingOfADirectorySharesOneEngineUntilTheLastConnectionCloses() throws Exception {
        Connection first = connect(url());
        Path link = Files.createSymbolicLink(folder.resolve("link"), directory());
        Connection second = connect("jdbc:thermocline:" + link + "/../db/.");
        run(first, "CREATE TABLE t AS SELECT 7");
        first.close();
        first.close();
        assertThat(query(second, "TABLE t")).containsExactly("7");
        assertThatThrownBy(() -> Database.open(directory(), Options.defaults())).hasMessageContaining("open");
        second.close();
        Database.open(directory(), Options.defaults()).close();
    }

    @Test
    void connectionsThatComeAndGoAtOnceLoseNothing() throws Exception {
        try (Connection connection = connect(url())) {
            run(connection, "CREATE TABLE t (n serial)");
        }
        List<Fixture.Call<Boolean>> calls = Stream.generate(() -> new Fixture.Call<>(() -> {
                    for (int i = 0; i < 5; i++) {
                        try (Connection connection = connect(url())) {
                            run(connection, "INSERT INTO t DEFAULT VALUES");
                        }
                    }
                    return true;
                }))
                .limit(3)
                .toList();
        for (var call : calls) {
            call.get();
        }
        try (Connection connection = connect(url())) {
            assertThat(query(connection, "SELECT count(DISTINCT n) FROM t")).containsExactly("15");
        }
    }

    @Test
    void aMemDatabaseIsSharedByNameAndThrownAwayOnClose() throws SQLException {
        try (Connection first = connect("jdbc:thermocline:mem:a");
                Connection second = connect("jdbc:thermocline:mem:a");
                Connection other = connect("jdbc:thermocline:mem:b")) {
            run(first, "CREATE TABLE t AS SELECT 1");
            assertThat(query(second, "TABLE t")).containsExactly("1");
            assertFails("42P01", () -> query(other, "TABLE t"));
        }
        try (Connection again = connect("jdbc:thermocline:mem:a")) {
            assertFails("42P01", () -> query(again, "TABLE t"));
        }
    }

    @Test
    void durabilityIsOfTheConnectionAndMemoryOfTheDatabase() throws SQLException {
        try (Connection sync = connect(url() + "?memory=16M");
                Connection async = connect(url() + "?durability=async")) {
            assertThat(query(sync, "SHOW synchronous_commit")).containsExactly("on");
            assertThat(query(async, "SHOW synchronous_commit")).containsExactly("off");

            assertFails("22023", () -> connect(url() + "?memory=64M")).hasMessageContaining("already open with 16");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ?memroy=64M             | "memory"
        ?cache=shared           | unknown option "cache"
        ?memory                 | has no value
        ?memory=lots            | "memory"
        ?memory=1K              | "memory"
        ?memory=32M&memory=64M  | twice
        ?durability=fast        | sync or async
        ;DB_CLOSE_DELAY=-1      | DB_CLOSE_DELAY
        """)
    void aBadOptionIsNamedAndMakesNoDirectory(String options, String message) {
        assertFails("22023", () -> connect(url() + options)).hasMessageContaining(message);
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ":memory:", "file:db", "//localhost/db"})
    void whatIsLeftOfAnotherDriversUrlIsRefused(String rest) {
        assertFails("22023", () -> connect("jdbc:thermocline:" + rest)).hasMessageContaining("names no directory");
    }

    @Test
    void propertiesAreOptionsThatTheUrlOverrides() throws SQLException {
        var properties = new Properties();
        properties.putAll(Map.of("durability", "async", "user", "sa", "password", "", "ApplicationName", "tool"));
        try (Connection plain = DriverManager.getConnection(url(), properties);
                Connection overridden = DriverManager.getConnection(url() + "?durability=sync", properties)) {
            assertThat(query(plain, "SHOW synchronous_commit")).containsExactly("off");
            assertThat(query(overridden, "SHOW synchronous_commit")).containsExactly("on");
        }
        properties.put("durabilty", "sync");
        assertFails("22023", () -> DriverManager.getConnection(url(), properties));
    }

    @Test
    void anyDirectoryCanBeNamed() throws SQLException {
        connect("jdbc:thermocline:" + folder + "/50% é%3F").close();
        assertThat(folder.resolve("50% é?")).isNotEmptyDirectory();
    }

    @Test
    void anotherDatabasesFileIsLeftAloneAndTheFailureIsNotRemembered() throws Exception {
        Path file = Files.writeString(folder.resolve("app.db"), "SQLite format 3");
        assertThatThrownBy(() -> connect("jdbc:thermocline:" + file))
                .isInstanceOf(SQLException.class)
                .hasMessageContaining("app.db");
        assertThat(file).hasContent("SQLite format 3");
        Files.delete(file);
        connect("jdbc:thermocline:" + file).close();
    }

    @Test
    void aDataSourceOpensAConnectionForEachRequest() throws SQLException {
        var source = new ThermoclineDataSource();
        assertFails("22023", source::getConnection);
        source.setUrl(url());
        try (Connection first = source.getConnection();
                Connection second = source.getConnection("sa", "")) {
            run(first, "CREATE TABLE t AS SELECT 1");
            assertThat(second).isNotSameAs(first);
            assertThat(query(second, "TABLE t")).containsExactly("1");
        }
    }
}
