package io.thermocline.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class TypesTest extends Fixture {
    private static final Instant INSTANT = Instant.parse("2026-03-29T00:30:00.123456Z");

    /** A column's type, a value, and its text in UTC. */
    private record Sample(String type, Object value, String text) {}

    private static final List<Sample> SAMPLES = List.of(
            new Sample("boolean", true, "t"),
            new Sample("smallint", Short.MIN_VALUE, "-32768"),
            new Sample("smallint", (byte) -7, "-7"),
            new Sample("int", Integer.MAX_VALUE, "2147483647"),
            new Sample("bigint", Long.MIN_VALUE, "-9223372036854775808"),
            new Sample("numeric(6, 2)", new BigDecimal("-12.50"), "-12.50"),
            new Sample("numeric", BigInteger.TEN.pow(20), "100000000000000000000"),
            new Sample("real", 0.1f, "0.1"),
            new Sample("float8", Double.NaN, "NaN"),
            new Sample("char(3)", "ab ", "ab "),
            new Sample("varchar(2)", "é😀", "é😀"),
            new Sample("text", "", ""),
            new Sample("bytea", new byte[] {0, -1}, "\\x00ff"),
            new Sample("date", LocalDate.of(-43, 3, 15), "0044-03-15 BC"),
            new Sample("date", LocalDate.MAX, "infinity"),
            new Sample("date", Date.valueOf("1500-01-02"), "1500-01-02"),
            new Sample("time", LocalTime.of(23, 59, 59, 999_999_000), "23:59:59.999999"),
            new Sample("time", Time.valueOf("01:02:03"), "01:02:03"),
            new Sample("timestamp", LocalDateTime.of(2026, 3, 29, 2, 30), "2026-03-29 02:30:00"),
            new Sample("timestamp", Timestamp.valueOf("1969-12-31 23:59:59.000001"), "1969-12-31 23:59:59.000001"),
            new Sample("timestamptz", INSTANT, "2026-03-29 00:30:00.123456+00"),
            new Sample("timestamptz", INSTANT.atOffset(ZoneOffset.UTC), "2026-03-29 00:30:00.123456+00"),
            new Sample("timestamptz", INSTANT.atZone(ZoneOffset.UTC), "2026-03-29 00:30:00.123456+00"),
            new Sample("timestamptz", Timestamp.from(INSTANT), "2026-03-29 00:30:00.123456+00"),
            new Sample("timestamptz", OffsetDateTime.MIN, "-infinity"),
            new Sample("interval", Duration.ofMillis(-90_000_500), "-25:00:00.5"),
            new Sample("interval", Period.of(1, 2, 3), "1 year 2 mons 3 days"),
            new Sample("uuid", new UUID(1, -1), "00000000-0000-0001-ffff-ffffffffffff"),
            new Sample("json", "{\"a\":  1}", "{\"a\":  1}"),
            new Sample("jsonb", "{\"a\": [1]}", "{\"a\": [1]}"),
            new Sample("int[]", new int[] {1, 2}, "{1,2}"),
            new Sample("text[]", new String[] {"a b", null}, "{\"a b\",NULL}"));

    @Test
    void everyTypeComesBackAsItWentInAndSoDoesItsNull() throws SQLException {
        run("SET TIME ZONE 'UTC'");
        connection.setAutoCommit(false);
        for (Sample sample : SAMPLES) {
            run("CREATE TABLE t (id serial, v " + sample.type + ")");
            PreparedStatement insert = connection.prepareStatement("INSERT INTO t (v) VALUES (?), (?), (?)");
            insert.setObject(1, sample.value);
            insert.setString(2, sample.text);
            insert.setNull(3, insert.getParameterMetaData().getParameterType(3));
            insert.execute();
            ResultSet result = connection.createStatement().executeQuery("SELECT v FROM t ORDER BY id");
            for (int i = 0; i < 2; i++) {
                assertThat(first(result).getString(1)).as("%s", sample).isEqualTo(sample.text);
                assertThat((Object) result.getObject(1, sample.value.getClass()))
                        .as("%s", sample)
                        .isEqualTo(sample.value);
                assertThat(result.getObject(1)).isInstanceOf(classOf(result));
            }
            assertThat((Object) first(result).getObject(1, sample.value.getClass()))
                    .isNull();
            assertThat(result.wasNull()).isTrue();
            connection.rollback();
        }
    }

    private static Class<?> classOf(ResultSet result) throws SQLException {
        try {
            return Class.forName(result.getMetaData().getColumnClassName(1));
        } catch (ClassNotFoundException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    @Test
    void gettersConvertButNeverWrapAround() throws SQLException {
        ResultSet result = row("SELECT 300, 2.9, '12', true, NULL::int, 'x', 0.1::float8, date '2026-01-31'");
        assertThat(List.of(
                        result.getDouble(1),
                        result.getInt(2),
                        result.getLong(3),
                        result.getInt(4),
                        result.getBoolean(1),
                        result.getInt(5),
                        result.getBigDecimal(7),
                        result.getObject(8, LocalDateTime.class)))
                .containsExactly(300.0, 2, 12L, 1, true, 0, new BigDecimal("0.1"), LocalDateTime.of(2026, 1, 31, 0, 0));
        assertFails("22003", () -> result.getByte(1));
        assertFails("22P02", () -> result.getInt(6));
        assertFails("42846", () -> result.getInt(8)).hasMessageContaining("column \"date\"");
    }

    @Test
    void setObjectConvertsToTheTypeThatIsAskedFor() throws SQLException {
        PreparedStatement select = connection.prepareStatement("SELECT ? + 1, ?, ? || 'x', ?");
        select.setObject(1, "41", Types.INTEGER);
        select.setObject(2, 1.255, JDBCType.DECIMAL, 2);
        select.setObject(3, 5, Types.VARCHAR);
        select.setObject(4, LocalTime.of(1, 2, 3, 999_999_600));
        assertThat(rows(select.executeQuery())).containsExactly("42|1.26|5x|01:02:04");
    }

    @Test
    void aValueThatSqlCannotHoldIsRefusedAsItIsSet() throws SQLException {
        PreparedStatement select = connection.prepareStatement("SELECT ?");
        assertFails("22021", () -> select.setString(1, "a\0b")).hasMessageContaining("parameter 1");
        assertFails("22021", () -> select.setString(1, "\ud800"));
        assertFails("22008", () -> select.setObject(1, LocalDate.of(9_999_999, 1, 1)));
        assertFails("22003", () -> select.setBigDecimal(1, new BigDecimal("1e999999999")));
        assertFails("0A000", () -> select.setObject(1, Thread.State.NEW));
    }

    @Test
    void aCalendarGivesTheZoneOfATimestampAndDoesNotMoveAnInstant() throws SQLException {
        run("CREATE TABLE t (plain timestamp, zoned timestamptz); SET TIME ZONE 'America/Lima'");
        Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone(ZoneId.of("Asia/Tokyo")));
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)");
        insert.setTimestamp(1, Timestamp.from(INSTANT), tokyo);
        insert.setTimestamp(2, Timestamp.from(INSTANT), tokyo);
        insert.execute();
        assertThat(query("TABLE t")).containsExactly("2026-03-29 09:30:00.123456|2026-03-28 19:30:00.123456-05");
        ResultSet result = row("TABLE t");
        assertThat(List.of(result.getTimestamp(1, tokyo), result.getTimestamp(2, tokyo), result.getTimestamp(2)))
                .extracting(Timestamp::toInstant)
                .containsOnly(INSTANT);
    }

    @Test
    void pgJdbcsWrapperIsTakenForItsText() throws SQLException {
        var json = new org.postgresql.util.PGobject();
        json.setType("jsonb");
        json.setValue("{\"a\": 1}");
        PreparedStatement select = connection.prepareStatement("SELECT jsonb_typeof(?)");
        select.setObject(1, json);
        assertThat(rows(select.executeQuery())).containsExactly("object");
    }

    @Test
    void anyTimeCanBeReadAsALegacyOne() throws SQLException {
        ResultSet result =
                row("SELECT '2026-03-29T02:30:00.123456+02:00', '2026-03-29 02:30', time '24:00', date '2026-03-29'");
        assertThat(result.getTimestamp(1).toInstant()).isEqualTo(INSTANT);
        assertThat(List.of(result.getTimestamp(2), result.getTimestamp(3), result.getTime(4)))
                .containsExactly(
                        Timestamp.valueOf("2026-03-29 02:30:00"),
                        Timestamp.valueOf("1970-01-02 00:00:00"),
                        Time.valueOf("00:00:00"));
    }

    @Test
    void anArrayStandsInForAList() throws SQLException {
        PreparedStatement select =
                connection.prepareStatement("SELECT array_agg(n) FROM generate_series(1, 9) n WHERE n = ANY (?)");
        select.setArray(1, connection.createArrayOf("BIGINT", new Object[] {2, 4L, "6", null}));
        Array array = first(select.executeQuery()).getArray(1);
        assertThat((Integer[]) array.getArray()).containsExactly(2, 4, 6);
        assertThat(rows(array.getResultSet(2, 5))).containsExactly("2|4", "3|6");
    }

    @Test
    void largeValuesGoInAndComeOutAsStreams() throws Exception {
        byte[] bytes = new byte[3 << 20];
        new Random(1).nextBytes(bytes);
        String text = "naïve 😀 ".repeat(200_000);
        run("CREATE TABLE t (b bytea, c text)");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)");
        insert.setBinaryStream(1, new ByteArrayInputStream(bytes));
        insert.setCharacterStream(2, new StringReader(text + "beyond"), text.length());
        insert.execute();
        ResultSet result = row("TABLE t");
        assertThat(Arrays.mismatch(result.getBinaryStream("b").readAllBytes(), bytes))
                .isEqualTo(-1);
        assertThat(result.getCharacterStream("c").readAllAsString().equals(text))
                .isTrue();
        assertThat(result.getBlob(1).getBytes(bytes.length, 5)).containsExactly(bytes[bytes.length - 1]);
    }

    @Test
    void largeObjectsAreCopiesThatCanBeEditedAndStored() throws Exception {
        Blob blob = connection.createBlob();
        blob.setBinaryStream(1).write(new byte[] {1, 2, 3, 4});
        blob.setBytes(2, new byte[] {9});
        blob.truncate(3);
        Clob clob = connection.createClob();
        clob.setCharacterStream(1).write("hello");
        clob.setString(5, " no");
        PreparedStatement select = connection.prepareStatement("SELECT ?, ?");
        select.setBlob(1, blob);
        select.setClob(2, clob);
        assertThat(List.of(blob.position(new byte[] {9, 3}, 1), clob.position("no", 1)))
                .containsExactly(2L, 6L);
        blob.free();
        assertFails("55000", blob::length);
        assertThat(rows(select.executeQuery())).containsExactly("\\x010903|hell no");
    }

    @Test
    void aBadStreamIsRefused() throws Exception {
        PreparedStatement select = connection.prepareStatement("SELECT ?");
        InputStream closed = InputStream.nullInputStream();
        closed.close();
        assertFails("58030", () -> select.setBinaryStream(1, closed));
        assertFails("22023", () -> select.setBinaryStream(1, new ByteArrayInputStream(new byte[2]), 3))
                .hasMessageContaining("2 of the 3");
        assertFails("54000", () -> select.setBinaryStream(1, InputStream.nullInputStream(), 1L << 40));
        assertFails("22021", () -> select.setAsciiStream(1, new ByteArrayInputStream("é".getBytes(UTF_8))));
    }
}
