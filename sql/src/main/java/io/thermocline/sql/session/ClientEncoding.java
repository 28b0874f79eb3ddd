package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Locale;

/** The encodings in which a client may talk, by PostgreSQL's names. */
public enum ClientEncoding {
    UTF8("UTF-8"),
    /** What clients in the C locale ask for. It means that bytes are not converted. */
    SQL_ASCII("UTF-8"),
    LATIN1("ISO-8859-1"),
    LATIN2("ISO-8859-2"),
    LATIN9("ISO-8859-15"),
    KOI8R("KOI8-R"),
    WIN1250("windows-1250"),
    WIN1251("windows-1251"),
    WIN1252("windows-1252");

    private final String charsetName;

    ClientEncoding(String charsetName) {
        this.charsetName = charsetName;
    }

    public Charset charset() {
        return Charset.forName(charsetName);
    }

    public static ClientEncoding named(String name) {
        String wanted = name.equalsIgnoreCase("unicode") ? UTF8.name() : bare(name);
        for (ClientEncoding encoding : values()) {
            if (bare(encoding.name()).equals(wanted)
                    || bare(encoding.charsetName).equals(wanted)) {
                return encoding;
            }
        }
        throw new SqlException(SqlState.INVALID_PARAMETER, "encoding \"" + name + "\" is not supported")
                .withHint("It may be one of " + Arrays.toString(values()) + ".");
    }

    private static String bare(String name) {
        return name.replaceAll("[^A-Za-z0-9]", "").toUpperCase(Locale.ROOT);
    }
}
