package io.thermocline.sql.session;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.type.TextForm;
import io.thermocline.transaction.IsolationLevel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings that {@code SET} and {@code SHOW} know. Each reads a value into the form in which it is shown. */
enum Setting {
    APPLICATION_NAME(""),
    CLIENT_ENCODING("UTF8"),
    CLIENT_MIN_MESSAGES("notice"),
    DEFAULT_TRANSACTION_ISOLATION("read committed"),
    DEFAULT_TRANSACTION_READ_ONLY("off"),
    IDLE_IN_TRANSACTION_SESSION_TIMEOUT("0"),
    LOCK_TIMEOUT("0"),
    ROLE("none"),
    SEARCH_PATH("public"),
    SESSION_AUTHORIZATION(""),
    STATEMENT_TIMEOUT("0"),
    SYNCHRONOUS_COMMIT("on"),
    TIMEZONE(""),
    TRANSACTION_ISOLATION(""),
    TRANSACTION_READ_ONLY(""),

    // These govern features that do not exist, so that every value is obeyed. Dumps set them.
    CHECK_FUNCTION_BODIES("on"),
    JIT("off"),
    ROW_SECURITY("on"),
    SYNCHRONIZE_SEQSCANS("off"),
    XMLOPTION("content"),

    // These can be set only to what they are.
    BYTEA_OUTPUT("hex"),
    DATESTYLE("ISO, MDY"),
    DEFAULT_TABLE_ACCESS_METHOD("heap"),
    DEFAULT_TABLESPACE(""),
    EXTRA_FLOAT_DIGITS("1"),
    INTERVALSTYLE("postgres"),
    PASSWORD_ENCRYPTION("scram-sha-256"),
    STANDARD_CONFORMING_STRINGS("on"),
    TRANSACTION_TIMEOUT("0"),

    // These cannot be set. A server gives its own values for some.
    IN_HOT_STANDBY("off"),
    INTEGER_DATETIMES("on"),
    IS_SUPERUSER(""),
    LC_COLLATE("C"),
    LC_CTYPE("C"),
    LISTEN_ADDRESSES(""),
    MAX_CONNECTIONS("0"),
    MAX_IDENTIFIER_LENGTH(String.valueOf(Parser.MAX_NAME_BYTES)),
    MAX_INDEX_KEYS("32"),
    PORT("0"),
    SERVER_ENCODING("UTF8"),
    SERVER_VERSION("15.0"),
    SERVER_VERSION_NUM("150000"),
    SSL("off");

    private static final Map<String, Setting> BY_KEY =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(Setting::key, setting -> setting));
    private static final Pattern TIME = Pattern.compile("(\\d{1,10}(?:\\.\\d{1,9})?)\\s*(ms|s|min|h|d)?");

    /** Largest first. */
    private static final List<Map.Entry<String, Long>> UNIT_MILLIS = List.of(
            Map.entry("d", 86_400_000L),
            Map.entry("h", 3_600_000L),
            Map.entry("min", 60_000L),
            Map.entry("s", 1_000L),
            Map.entry("ms", 1L));

    final String initial;

    Setting(String initial) {
        this.initial = initial;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** As PostgreSQL spells it. */
    static String labelOf(String name) {
        return Stream.of("DateStyle", "IntervalStyle", "TimeZone")
                .filter(name::equalsIgnoreCase)
                .findAny()
                .orElse(name);
    }

    /** Whether {@code RESET ALL} leaves it as it is. */
    static boolean outlastsReset(String name) {
        Setting setting = find(name);
        return isOfTransaction(name) || setting == ROLE || setting == SESSION_AUTHORIZATION;
    }

    static @Nullable Setting find(String name) {
        return BY_KEY.get(name.toLowerCase(Locale.ROOT));
    }

    static SqlException unknown(String name) {
        return new SqlException(SqlState.UNDEFINED_OBJECT, "unrecognized configuration parameter \"" + name + "\"")
                .withHint(Spelling.hint(name, BY_KEY.keySet()));
    }

    static boolean isOfTransaction(String name) {
        Setting setting = find(name);
        return setting == TRANSACTION_ISOLATION || setting == TRANSACTION_READ_ONLY;
    }

    static String nameOf(IsolationLevel level) {
        return level.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    String read(String value) {
        String word = value.strip().toLowerCase(Locale.ROOT);
        if (compareTo(IN_HOT_STANDBY) >= 0) {
            throw new SqlException(SqlState.CANNOT_CHANGE_SETTING, "parameter \"" + key() + "\" cannot be changed");
        }
        return switch (this) {
            case APPLICATION_NAME, ROLE, SESSION_AUTHORIZATION -> value;
            case CLIENT_MIN_MESSAGES -> oneOf(word, "debug", "log", "notice", "warning", "error");
            case DEFAULT_TRANSACTION_ISOLATION, TRANSACTION_ISOLATION ->
                oneOf(word.replace("uncommitted", "committed"), "read committed", "repeatable read", "serializable");
            case DEFAULT_TRANSACTION_READ_ONLY,
                    TRANSACTION_READ_ONLY,
                    CHECK_FUNCTION_BODIES,
                    JIT,
                    ROW_SECURITY,
                    SYNCHRONIZE_SEQSCANS -> onOrOff(word);
            case SYNCHRONOUS_COMMIT -> word.equals("local") ? word : onOrOff(word);
            case LOCK_TIMEOUT, STATEMENT_TIMEOUT, IDLE_IN_TRANSACTION_SESSION_TIMEOUT -> shown(duration(word));
            case SEARCH_PATH -> schemas(value).stream().map(Identifiers::quote).collect(joining(", "));
            case TIMEZONE -> {
                TextForm.zone(value);
                yield value;
            }
            case XMLOPTION -> oneOf(word, "content", "document");
            case CLIENT_ENCODING -> ClientEncoding.named(value).name();
            case DATESTYLE -> fixed(word, "iso", "iso,mdy");
            case EXTRA_FLOAT_DIGITS -> fixed(word, "2", "3");
            case STANDARD_CONFORMING_STRINGS -> fixed(onOrOff(word));
            default -> fixed(word);
        };
    }

    private String fixed(String word, String... synonyms) {
        if (!word.equalsIgnoreCase(initial) && !List.of(synonyms).contains(word)) {
            throw new SqlException(
                    SqlState.CANNOT_CHANGE_SETTING, "parameter \"" + key() + "\" is always \"" + initial + "\"");
        }
        return initial;
    }

    private String oneOf(String word, String... allowed) {
        if (!List.of(allowed).contains(word)) {
            throw invalid(word).withHint("It may be: " + String.join(", ", allowed) + ".");
        }
        return word;
    }

    private String onOrOff(String word) {
        return switch (word) {
            case "true", "yes", "1" -> "on";
            case "false", "no", "0" -> "off";
            default -> oneOf(word, "on", "off");
        };
    }

    Duration duration(String text) {
        Matcher time = TIME.matcher(text);
        if (!time.matches()) {
            throw invalid(text).withHint("Give milliseconds, or a number with ms, s, min, h or d.");
        }
        String unit = requireNonNullElse(time.group(2), "ms");
        double millis = UNIT_MILLIS.stream()
                .filter(each -> each.getKey().equals(unit))
                .mapToDouble(each -> each.getValue() * Double.parseDouble(time.group(1)))
                .sum();
        if (millis > Integer.MAX_VALUE) {
            throw invalid(text).withHint("The most is " + Integer.MAX_VALUE + " ms.");
        }
        return Duration.ofMillis((long) Math.ceil(millis));
    }

    private static String shown(Duration time) {
        for (Map.Entry<String, Long> unit : UNIT_MILLIS) {
            if (!time.isZero() && time.toMillis() % unit.getValue() == 0) {
                return time.toMillis() / unit.getValue() + unit.getKey();
            }
        }
        return "0";
    }

    /** The names in a list such as {@code public, "My Schema"}. */
    static List<String> schemas(String list) {
        List<String> names = new ArrayList<>();
        StringBuilder name = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < list.length(); i++) {
            char c = list.charAt(i);
            if (c == '"' && quoted && list.startsWith("\"", i + 1)) {
                name.append(list.charAt(i++));
            } else if (c == '"') {
                quoted = !quoted;
            } else if (quoted) {
                name.append(c);
            } else if (c == ',') {
                names.add(name.toString());
                name.setLength(0);
            } else if (!Character.isWhitespace(c)) {
                name.append(c >= 'A' && c <= 'Z' ? Character.toLowerCase(c) : c);
            }
        }
        if (quoted) {
            throw SEARCH_PATH.invalid(list);
        }
        names.add(name.toString());
        names.removeIf(String::isEmpty);
        return names;
    }

    private SqlException invalid(String value) {
        return new SqlException(
                SqlState.INVALID_PARAMETER, "invalid value for parameter \"" + key() + "\": \"" + value + "\"");
    }
}
