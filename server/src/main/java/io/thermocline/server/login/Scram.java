package io.thermocline.server.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.Fatal;
import io.thermocline.sql.access.Verifier;
import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The server's side of one SCRAM-SHA-256 exchange (RFC 5802), with or without its binding to the TLS channel. */
final class Scram {
    private static final String PLAIN = "SCRAM-SHA-256";
    private static final String BOUND = PLAIN + "-PLUS";
    private static final int NONCE_BYTES = 18;

    /** The user's name in it does not count: that of the startup packet does. */
    private static final Pattern FIRST =
            Pattern.compile("((?:n|y|p=tls-server-end-point),,)(n=[^,]*+,r=([\\x21-\\x2B\\x2D-\\x7E]++)(?:,.*)?)");

    private static final Pattern LAST = Pattern.compile("(c=([^,]++),r=([^,]++).*),p=([A-Za-z0-9+/]{43}=)");

    private final Verifier verifier;
    private final byte @Nullable [] binding;
    private String expectedChannel = "";
    private String nonce = "";
    private String conversation = "";

    Scram(Verifier verifier, byte @Nullable [] binding) {
        this.verifier = verifier;
        this.binding = binding;
    }

    /** The best first. */
    List<String> mechanisms() {
        return binding == null ? List.of(PLAIN) : List.of(BOUND, PLAIN);
    }

    String challenge(String mechanism, String clientFirst) throws Fatal {
        if (!mechanisms().contains(mechanism)) {
            throw malformed("the client chose a mechanism that was not offered");
        }
        Matcher first = FIRST.matcher(clientFirst);
        if (!first.matches() || mechanism.equals(BOUND) != clientFirst.startsWith("p")) {
            throw malformed("its first message is malformed");
        }
        if (binding != null && clientFirst.startsWith("y")) {
            throw new Fatal(
                    SqlState.INVALID_AUTHORIZATION,
                    "the offer of channel binding was removed on its way to the client");
        }
        ByteArrayOutputStream channel = new ByteArrayOutputStream();
        channel.writeBytes(first.group(1).getBytes(UTF_8));
        if (mechanism.equals(BOUND)) {
            channel.writeBytes(requireNonNull(binding));
        }
        expectedChannel = base64(channel.toByteArray());
        nonce = first.group(3) + base64(Verifier.randomBytes(NONCE_BYTES));
        String challenge = "r=" + nonce + ",s=" + base64(verifier.salt()) + ",i=" + verifier.iterations();
        conversation = first.group(2) + "," + challenge;
        return challenge;
    }

    /** Whether the client knows the password. */
    boolean accepts(String clientLast) throws Fatal {
        Matcher last = LAST.matcher(clientLast);
        if (!last.matches() || !last.group(3).equals(nonce)) {
            throw malformed("its last message is malformed");
        }
        if (!last.group(2).equals(expectedChannel)) {
            throw new Fatal(SqlState.INVALID_AUTHORIZATION, "SCRAM channel binding check failed");
        }
        conversation += "," + last.group(1);
        return verifier.accepts(Base64.getDecoder().decode(last.group(4)), conversation);
    }

    /** For a client that has been accepted. */
    String signature() {
        return "v=" + base64(verifier.sign(conversation));
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static Fatal malformed(String problem) {
        return new Fatal(SqlState.PROTOCOL_VIOLATION, "SCRAM failed: " + problem);
    }
}
