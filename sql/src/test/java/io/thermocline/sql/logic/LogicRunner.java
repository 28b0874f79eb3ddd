package io.thermocline.sql.logic;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the records of one file, in order, and says how each went. */
final class LogicRunner {
    private static final Pattern HASHED = Pattern.compile("\\d+ values hashing to \\p{XDigit}{32}");

    /** Runs a statement and gives its rows, or throws a {@link SqlException}. */
    private final Function<String, List<List<Object>>> database;

    private final Map<String, String> hashByLabel = new HashMap<>();

    LogicRunner(Function<String, List<List<Object>>> database) {
        this.database = database;
    }

    /** What is wrong with the database's answer; null if nothing is. */
    @Nullable
    String check(LogicRecord record) {
        boolean mustFail = record instanceof LogicRecord.Statement statement && !statement.succeeds();
        List<List<Object>> rows;
        try {
            rows = database.apply(record.sql());
        } catch (SqlException e) {
            return mustFail ? null : e.state().code() + " " + e.getMessage();
        }
        if (record instanceof LogicRecord.Query query) {
            return compare(query, rows);
        }
        return mustFail ? "succeeded" : null;
    }

    private @Nullable String compare(LogicRecord.Query query, List<List<Object>> rows) {
        if (!rows.isEmpty() && rows.getFirst().size() != query.types().length()) {
            return "gave " + rows.getFirst().size() + " columns";
        }
        List<String> values = values(query, rows);
        String hash = hash(values);
        boolean hashed = query.expected().size() == 1
                && HASHED.matcher(query.expected().getFirst()).matches();
        List<String> actual = hashed ? List.of(hash) : values;
        if (!actual.equals(query.expected())) {
            return "gave " + actual + ", not " + query.expected();
        }
        if (query.label() != null
                && !hashByLabel.computeIfAbsent(query.label(), _ -> hash).equals(hash)) {
            return "gave another result than the first " + query.label();
        }
        return null;
    }

    private static List<String> values(LogicRecord.Query query, List<List<Object>> rows) {
        Stream<String[]> printed = rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> print(query.types().charAt(i), row.get(i)))
                        .toArray(String[]::new));
        return switch (query.sort()) {
            case NOSORT -> printed.flatMap(Stream::of).toList();
            case ROWSORT -> printed.sorted(Arrays::compare).flatMap(Stream::of).toList();
            case VALUESORT -> printed.flatMap(Stream::of).sorted().toList();
        };
    }

    /** As SQLite's own runner prints a value, whatever its type in the database. */
    private static String print(char type, @Nullable Object value) {
        if (value == null) {
            return "NULL";
        } else if (type == 'T') {
            return value.equals("") ? "(empty)" : value.toString().replaceAll("[^ -~]", "@");
        }
        // The corpus's texts are words, which C reads as zero.
        Number number = value instanceof Number given ? given : (Number) (value.equals(true) ? 1 : 0);
        return type == 'I'
                ? Long.toString(number.longValue())
                : new BigDecimal(number.doubleValue())
                        .setScale(3, RoundingMode.HALF_UP)
                        .toPlainString();
    }

    private static String hash(List<String> values) {
        try {
            MessageDigest md5 = MessageDigest.getInstance("MD5");
            values.forEach(value -> md5.update((value + "\n").getBytes(UTF_8)));
            return values.size() + " values hashing to " + HexFormat.of().formatHex(md5.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has MD5", e);
        }
    }
}
