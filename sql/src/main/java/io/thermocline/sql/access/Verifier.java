package io.thermocline.sql.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ongres.saslprep.SASLprep;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/** What SCRAM-SHA-256 (RFC 5802, RFC 7677) keeps of a password. It can check a login, but not make one. */
public final class Verifier {
    public static final int KEY_BYTES = 32;
    public static final int SALT_BYTES = 16;

    /** As in PostgreSQL. The client pays for them at every login. */
    public static final int ITERATIONS = 4096;

    private static final int MAX_PASSWORD_CHARS = 1024;
    private static final String PREFIX = "SCRAM-SHA-256$";
    private static final Pattern STORED = Pattern.compile("SCRAM-SHA-256\\$([1-9]\\d{0,6}):([^$]+)\\$([^:]+):(.+)");
    private static final SecureRandom RANDOM = new SecureRandom();

    private final int iterations;
    private final byte[] salt;
    private final byte[] storedKey;
    private final byte[] serverKey;

    private Verifier(int iterations, byte[] salt, byte[] storedKey, byte[] serverKey) {
        this.iterations = iterations;
        this.salt = salt;
        this.storedKey = storedKey;
        this.serverKey = serverKey;
    }

    /** Of what follows {@code PASSWORD}: the password itself, or a verifier that the client has made of it. */
    public static Verifier of(String given) {
        if (given.length() > MAX_PASSWORD_CHARS) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED, "a password may have at most " + MAX_PASSWORD_CHARS + " characters");
        }
        if (given.matches("md5[0-9a-f]{32}")) {
            throw SqlException.unsupported("a password hashed with MD5").withHint("Give the password itself.");
        }
        return given.startsWith(PREFIX) ? parse(given) : derive(given, randomBytes(SALT_BYTES), ITERATIONS);
    }

    /** One that no password fits, so that a missing user cannot be told from a wrong password. */
    public static Verifier decoy(byte[] salt) {
        return new Verifier(ITERATIONS, salt, randomBytes(KEY_BYTES), randomBytes(KEY_BYTES));
    }

    public static Verifier parse(String stored) {
        Matcher parts = STORED.matcher(stored);
        Base64.Decoder base64 = Base64.getDecoder();
        try {
            if (parts.matches()) {
                Verifier read = new Verifier(
                        Integer.parseInt(parts.group(1)),
                        base64.decode(parts.group(2)),
                        base64.decode(parts.group(3)),
                        base64.decode(parts.group(4)));
                if (read.storedKey.length == KEY_BYTES && read.serverKey.length == KEY_BYTES) {
                    return read;
                }
            }
        } catch (IllegalArgumentException _) {
            // Not Base64.
        }
        throw new SqlException(SqlState.INVALID_PARAMETER, "the password looks like a SCRAM verifier, but is none");
    }

    private static Verifier derive(String password, byte[] salt, int iterations) {
        try {
            byte[] salted = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(
                            new PBEKeySpec(prepared(password).toCharArray(), salt, iterations, KEY_BYTES * Byte.SIZE))
                    .getEncoded();
            return new Verifier(iterations, salt, sha256(hmac(salted, "Client Key")), hmac(salted, "Server Key"));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** As in PostgreSQL and its clients, a password that SASLprep refuses is used as it is. */
    private static String prepared(String password) {
        try {
            String prepared = new SASLprep().prepareStored(password);
            return prepared.isEmpty() ? password : prepared;
        } catch (IllegalArgumentException | IndexOutOfBoundsException _) {
            return password;
        }
    }

    public int iterations() {
        return iterations;
    }

    public byte[] salt() {
        return salt.clone();
    }

    public boolean accepts(String password) {
        return password.length() <= MAX_PASSWORD_CHARS
                && MessageDigest.isEqual(storedKey, derive(password, salt, iterations).storedKey);
    }

    /** Whether a client's proof, over all that both sides have said, shows that it knows the password. */
    public boolean accepts(byte[] proof, String conversation) {
        byte[] clientKey = hmac(storedKey, conversation);
        if (proof.length != clientKey.length) {
            return false;
        }
        for (int i = 0; i < proof.length; i++) {
            clientKey[i] ^= proof[i];
        }
        return MessageDigest.isEqual(storedKey, sha256(clientKey));
    }

    /** Shows the client that the server has the verifier. */
    public byte[] sign(String conversation) {
        return hmac(serverKey, conversation);
    }

    /** The stored form. */
    public String text() {
        Base64.Encoder base64 = Base64.getEncoder();
        return PREFIX + iterations + ":" + base64.encodeToString(salt) + "$" + base64.encodeToString(storedKey) + ":"
                + base64.encodeToString(serverKey);
    }

    public static byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    public static byte[] hmac(byte[] key, String text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
            return mac.doFinal(text.getBytes(UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
