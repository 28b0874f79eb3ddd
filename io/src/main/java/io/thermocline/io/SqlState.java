package io.thermocline.io;

/** The SQLSTATE codes that the engine reports, as PostgreSQL assigns them. */
public enum SqlState {
    CLOSED("08003"),
    FEATURE_NOT_SUPPORTED("0A000"),
    INVALID_PARAMETER("22023"),
    CHECK_VIOLATION("23514"),
    INVALID_CURSOR_STATE("24000"),
    INVALID_TRANSACTION_STATE("25000"),
    INVALID_SAVEPOINT("3B001"),
    NOT_A_DATABASE("3D000"),
    SERIALIZATION_FAILURE("40001"),
    DEADLOCK("40P01"),
    INVALID_NAME("42602"),
    UNDEFINED_OBJECT("42704"),
    DUPLICATE_OBJECT("42710"),
    UNDEFINED_TABLE("42P01"),
    DUPLICATE_TABLE("42P07"),
    INVALID_DEFINITION("42P17"),
    DISK_FULL("53100"),
    OUT_OF_MEMORY("53200"),
    TOO_MANY_TRANSACTIONS("53300"),
    LIMIT_EXCEEDED("54000"),
    OBJECT_IN_USE("55006"),
    LOCK_NOT_AVAILABLE("55P03"),
    CANCELED("57014"),
    IO_ERROR("58030"),
    SNAPSHOT_TOO_OLD("72000"),
    INTERNAL_ERROR("XX000"),
    DATA_CORRUPTED("XX001");

    private final String code;

    SqlState(String code) {
        this.code = code;
    }

    public String code() {
        return code;
    }
}
