package io.thermocline.server.login;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.Fatal;
import io.thermocline.server.wire.Input;
import io.thermocline.server.wire.Link;
import io.thermocline.server.wire.Output;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.access.Verifier;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.syntax.Parser;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Talks to a client until it is known who that is. */
public record Handshake(
        Link link, Input in, Output out, @Nullable Tls tls) {
    private static final int MAJOR_VERSION = 3;
    private static final int CANCEL_REQUEST = 1234 << 16 | 5678;
    private static final int TLS_REQUEST = CANCEL_REQUEST + 1;
    private static final int KERBEROS_REQUEST = CANCEL_REQUEST + 2;

    private static final int AUTHENTICATED = 0;
    private static final int SASL = 10;
    private static final int SASL_CONTINUE = 11;
    private static final int SASL_FINAL = 12;

    private static final Pattern OPTION_WORD = Pattern.compile("(?:[^\\s\\\\]|\\\\.)++");

    public Greeting greet() throws IOException {
        Set<Integer> asked = new HashSet<>();
        while (in.nextPacket()) {
            int code = in.int32();
            if (code == CANCEL_REQUEST) {
                return new Greeting.Cancel(in.int32(), in.int32());
            } else if ((code != TLS_REQUEST && code != KERBEROS_REQUEST) || link.isEncrypted() || !asked.add(code)) {
                return startup(code);
            } else if (code == KERBEROS_REQUEST || tls == null) {
                out.answer('N');
            } else if (in.hasMore()) {
                // It would pass for something that came through TLS.
                throw new Fatal(SqlState.PROTOCOL_VIOLATION, "received unencrypted data after the request for TLS");
            } else {
                out.answer('S');
                link.encrypt(tls.context());
            }
        }
        throw new EOFException();
    }

    private Greeting startup(int version) throws IOException {
        int minor = version & 0xFFFF;
        if (version >>> Short.SIZE != MAJOR_VERSION) {
            throw new Fatal(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "unsupported frontend protocol " + (version >>> Short.SIZE) + "." + minor
                            + ": server supports 3.0");
        }
        Map<String, String> given = new LinkedHashMap<>();
        for (String name = in.string(); !name.isEmpty(); name = in.string()) {
            given.put(name, in.string());
        }
        in.requireEnd();
        List<String> extensions =
                given.keySet().stream().filter(name -> name.startsWith("_pq_.")).toList();
        if (minor > 0 || !extensions.isEmpty()) {
            out.begin('v').int32(MAJOR_VERSION << Short.SIZE).int32(extensions.size());
            extensions.forEach(out::string);
            out.end();
            extensions.forEach(given::remove);
        }
        String user = requireNonNullElse(given.remove("user"), "");
        if (user.isEmpty() || user.length() > Parser.MAX_NAME_BYTES) {
            throw new Fatal(SqlState.INVALID_AUTHORIZATION, "the startup packet has no valid user name");
        }
        if (!List.of("false", "off", "no", "0").contains(requireNonNullElse(given.remove("replication"), "off"))) {
            throw new Fatal(SqlException.unsupported("PostgreSQL's replication protocol"));
        }
        String database = requireNonNullElse(given.remove("database"), "");
        List<Map.Entry<String, String>> settings = optionsIn(requireNonNullElse(given.remove("options"), ""));
        settings.addAll(given.entrySet());
        return new Greeting.Startup(user, database.isEmpty() ? user : database, settings);
    }

    /** Such as {@code -c statement_timeout=5s --search-path=a,b}, where a backslash keeps a space. */
    private static List<Map.Entry<String, String>> optionsIn(String line) throws Fatal {
        List<Map.Entry<String, String>> settings = new ArrayList<>();
        Iterator<String> words = OPTION_WORD
                .matcher(line)
                .results()
                .map(word -> word.group().replaceAll("\\\\(.)", "$1"))
                .iterator();
        while (words.hasNext()) {
            String word = words.next();
            String assignment = word.equals("-c") && words.hasNext()
                    ? words.next()
                    : word.startsWith("-c") || word.startsWith("--") ? word.substring(2) : "";
            int equals = assignment.indexOf('=');
            if (equals <= 0) {
                throw new Fatal(SqlState.SYNTAX_ERROR, "the options of a connection must each be -c name=value");
            }
            settings.add(
                    Map.entry(assignment.substring(0, equals).replace('-', '_'), assignment.substring(equals + 1)));
        }
        return settings;
    }

    public RoleDef authenticate(String user, Accounts accounts) throws IOException {
        Verifier verifier = accounts.verifierOf(link.address(), user);
        Scram scram = new Scram(verifier, tls != null && link.isEncrypted() ? tls.binding() : null);
        out.begin('R').int32(SASL);
        scram.mechanisms().forEach(out::string);
        out.int8(0).end();
        awaitAnswer();
        String challenge = scram.challenge(in.string(), in.text(in.int32()));
        out.begin('R').int32(SASL_CONTINUE).text(challenge).end();
        awaitAnswer();
        RoleDef role = accounts.admit(link.address(), user, verifier, scram.accepts(in.text(in.remaining())));
        out.begin('R').int32(SASL_FINAL).text(scram.signature()).end();
        out.begin('R').int32(AUTHENTICATED).end();
        return role;
    }

    /** A client that has no password leaves here, asks its user, and comes back. That is no failure. */
    private void awaitAnswer() throws IOException {
        out.flush();
        int type = in.next();
        if (type == Input.END || type == 'X') {
            throw new EOFException();
        }
        if (type != 'p') {
            throw new Fatal(SqlState.PROTOCOL_VIOLATION, "expected a SASL response, got message type " + type);
        }
    }
}
