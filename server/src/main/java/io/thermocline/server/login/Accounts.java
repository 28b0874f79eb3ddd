package io.thermocline.server.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.access.Verifier;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Who may log in, and with what. */
public final class Accounts {
    private static final int PASSWORD_BYTES = 18;

    private final SqlDatabase database;
    private final InstantSource clock;
    private final Guesses guesses;

    public Accounts(SqlDatabase database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
        this.guesses = new Guesses(clock);
    }

    /**
     * Makes sure that the first user has a password: the given one, or else the one it has, or else a random one.
     *
     * @return the random one, if one was made
     */
    public static @Nullable String ensurePassword(SqlDatabase database, @Nullable String given) {
        String stored = adminOf(database).verifier();
        if (stored != null && (given == null || Verifier.parse(stored).accepts(given))) {
            return null;
        }
        // Hexadecimal, so that it needs no quoting in a shell or a URL.
        String password = given != null ? given : HexFormat.of().formatHex(Verifier.randomBytes(PASSWORD_BYTES));
        try (Session session = database.connect()) {
            session.execute("ALTER ROLE " + RoleDef.ADMIN.name() + " PASSWORD '"
                            + Verifier.of(password).text() + "' VALID UNTIL 'infinity'")
                    .close();
        }
        return given != null ? null : password;
    }

    private static RoleDef adminOf(SqlDatabase database) {
        return requireNonNull(database.dictionary().findRole(RoleDef.ADMIN.id()));
    }

    /** For a name that has none, a decoy whose salt is as steady as a real one. */
    public Verifier verifierOf(String address, String user) {
        guesses.requireAllowed(address, user);
        RoleDef role = database.dictionary().findRole(user);
        if (role != null && role.verifier() != null) {
            return Verifier.parse(role.verifier());
        }
        byte[] secret = String.valueOf(adminOf(database).verifier()).getBytes(UTF_8);
        return Verifier.decoy(Arrays.copyOf(Verifier.hmac(secret, user), Verifier.SALT_BYTES));
    }

    /** The role that has logged in, given whether the client knew the password of {@link #verifierOf}. */
    public RoleDef admit(String address, String user, Verifier tried, boolean knew) {
        Dictionary dictionary = database.dictionary();
        RoleDef role = dictionary.findRole(user);
        boolean right = knew
                && role != null
                && tried.text().equals(role.verifier())
                && (role.validUntil() == null || clock.instant().isBefore(role.validUntil()));
        guesses.settle(address, user, right);
        if (!right || role == null) {
            throw new SqlException(
                    SqlState.INVALID_PASSWORD, "password authentication failed for user \"" + user + "\"");
        }
        if (!role.login()) {
            throw new SqlException(SqlState.INVALID_AUTHORIZATION, "role \"" + user + "\" is not permitted to log in");
        }
        new Authority(dictionary, role.id()).require(Securable.DATABASE, Privilege.CONNECT);
        return role;
    }
}
