package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.SystemSetting;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.type.TextForm;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.TransactionSettings;
import java.time.Duration;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One state of a session's settings. Immutable, so that undoing a {@code SET} is going back to an older one. */
final class Settings {
    /** The most settings that an application may make up, and the longest value of any. */
    private static final int MAX_SETTINGS = 1_000;

    private static final int MAX_VALUE_CHARS = 65_536;

    private static final Settings INITIAL = new Settings(Map.of());

    /** By name in lower case, those that were set. */
    private final Map<String, String> values;

    private final ZoneId zone;
    private final SearchPath searchPath;
    private final Duration statementTimeout;
    private final TransactionSettings forTransaction;
    private final boolean readOnly;
    private final ClientEncoding encoding;
    private final Duration idleTimeout;

    private Settings(Map<String, String> values) {
        this.values = values;
        String zoneName = values.get(Setting.TIMEZONE.key());
        this.zone = zoneName == null ? ZoneId.systemDefault() : TextForm.zone(zoneName);
        this.searchPath = new SearchPath(List.copyOf(Setting.schemas(get(Setting.SEARCH_PATH))));
        this.statementTimeout = Setting.STATEMENT_TIMEOUT.duration(get(Setting.STATEMENT_TIMEOUT));
        this.encoding = ClientEncoding.valueOf(get(Setting.CLIENT_ENCODING));
        this.idleTimeout =
                Setting.IDLE_IN_TRANSACTION_SESSION_TIMEOUT.duration(get(Setting.IDLE_IN_TRANSACTION_SESSION_TIMEOUT));
        this.readOnly = get(Setting.TRANSACTION_READ_ONLY).equals("on");
        Duration lockTimeout = Setting.LOCK_TIMEOUT.duration(get(Setting.LOCK_TIMEOUT));
        this.forTransaction = new TransactionSettings(
                IsolationLevel.valueOf(get(Setting.TRANSACTION_ISOLATION)
                        .toUpperCase(Locale.ROOT)
                        .replace(' ', '_')),
                !get(Setting.SYNCHRONOUS_COMMIT).equals("off"),
                lockTimeout.isZero() ? TransactionSettings.FOREVER : lockTimeout);
    }

    static Settings defaults() {
        return INITIAL.zone.equals(ZoneId.systemDefault()) ? INITIAL : new Settings(Map.of());
    }

    /** A null value restores the default. A name with a dot is the application's own, and takes any value. */
    Settings with(String name, @Nullable String value) {
        Setting setting = Setting.find(name);
        SystemSetting shared = SystemSetting.find(name);
        if (shared != null) {
            throw new SqlException(
                            SqlState.CANNOT_CHANGE_SETTING,
                            "parameter \"" + shared.key() + "\" belongs to the whole database")
                    .withHint("Change it with ALTER SYSTEM SET " + shared.key() + ".");
        }
        if (setting == null && !name.contains(".")) {
            throw Setting.unknown(name);
        }
        Map<String, String> changed = new HashMap<>(values);
        String key = name.toLowerCase(Locale.ROOT);
        if (value == null) {
            changed.remove(key);
        } else if (name.length() + value.length() > MAX_VALUE_CHARS
                || (values.size() >= MAX_SETTINGS && !values.containsKey(key))) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED,
                    "a session may have " + MAX_SETTINGS + " settings of at most " + MAX_VALUE_CHARS + " characters");
        } else {
            changed.put(key, setting == null ? value : setting.read(value));
        }
        return changed.equals(values) ? this : new Settings(changed);
    }

    /** Gives the transaction its own copy of the default modes, so that a new default does not reach it. */
    Settings pinningModes() {
        return with(Setting.TRANSACTION_ISOLATION.key(), get(Setting.TRANSACTION_ISOLATION))
                .with(Setting.TRANSACTION_READ_ONLY.key(), get(Setting.TRANSACTION_READ_ONLY));
    }

    /** The other settings, but with the role, and the modes of this transaction. */
    Settings resetTo(Settings other) {
        Map<String, String> kept = new HashMap<>(values);
        kept.keySet().removeIf(name -> !Setting.outlastsReset(name));
        other.values.forEach(kept::putIfAbsent);
        return new Settings(kept);
    }

    String get(Setting setting) {
        String value = values.get(setting.key());
        if (value != null) {
            return value;
        }
        return switch (setting) {
            case TIMEZONE -> zone.getId();
            case TRANSACTION_ISOLATION -> get(Setting.DEFAULT_TRANSACTION_ISOLATION);
            case TRANSACTION_READ_ONLY -> get(Setting.DEFAULT_TRANSACTION_READ_ONLY);
            default -> setting.initial;
        };
    }

    /** The value that was set, if one was. */
    @Nullable
    String explicit(String name) {
        return values.get(name.toLowerCase(Locale.ROOT));
    }

    ZoneId zone() {
        return zone;
    }

    SearchPath searchPath() {
        return searchPath;
    }

    /** Zero is none. */
    Duration statementTimeout() {
        return statementTimeout;
    }

    TransactionSettings forTransaction() {
        return forTransaction;
    }

    IsolationLevel isolation() {
        return forTransaction.isolation();
    }

    boolean readOnly() {
        return readOnly;
    }

    ClientEncoding encoding() {
        return encoding;
    }

    /** Zero is none. */
    Duration idleTimeout() {
        return idleTimeout;
    }

    boolean shows(Notice notice) {
        String least = get(Setting.CLIENT_MIN_MESSAGES);
        return !least.equals("error") && (notice.state() != null || !least.equals("warning"));
    }

    /** Every dump turns this check off, for the very reason that it is being restored. */
    boolean isRestoring() {
        return get(Setting.CHECK_FUNCTION_BODIES).equals("off");
    }
}
