package io.thermocline.server.query;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.Input;
import io.thermocline.server.wire.Output;
import io.thermocline.server.wire.Replies;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Block;
import io.thermocline.sql.session.Notice;
import io.thermocline.sql.session.Session;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the two kinds of query share: the session, the wire, and the way that a request ends. */
final class Exchange {
    /** Those of which a client is told whenever they change. */
    private static final List<String> REPORTED = List.of(
            "application_name",
            "client_encoding",
            "DateStyle",
            "default_transaction_read_only",
            "in_hot_standby",
            "integer_datetimes",
            "IntervalStyle",
            "is_superuser",
            "server_encoding",
            "server_version",
            "session_authorization",
            "standard_conforming_strings",
            "TimeZone");

    final Session session;
    final Block block;
    final Input in;
    final Output out;
    final Replies replies;
    final Witness witness;

    /** The last error that the witness has seen. */
    @Nullable
    SqlException audited;

    private final @Nullable String[] reported = new String[REPORTED.size()];
    private @Nullable Object reportedVersion;

    /** What the position of an error would refer to. */
    private String sql = "";

    private int sqlOffset;

    Exchange(Session session, Input in, Output out, Witness witness) {
        this.session = session;
        this.block = session.block();
        this.in = in;
        this.out = out;
        this.replies = new Replies(out);
        this.witness = witness;
    }

    /** Notes the statement that is being worked on, as the part of a text from an offset. */
    void concerns(String text, int offset) {
        sql = text;
        sqlOffset = offset;
    }

    void sendNotices() throws IOException {
        for (Notice notice : session.takeFullNotices()) {
            replies.notice(notice);
        }
    }

    void fail(SqlException error) throws IOException {
        block.fail(error);
        if (error.state() == SqlState.INSUFFICIENT_PRIVILEGE && !error.equals(audited)) {
            witness.denied(error);
        } else if (error.state() == SqlState.INTERNAL_ERROR) {
            System.getLogger("io.thermocline").log(System.Logger.Level.ERROR, "a statement met a bug", error);
        }
        sendNotices();
        replies.error(error, sql, sqlOffset);
    }

    void reportSettings() throws IOException {
        Object version = session.settingsVersion();
        if (version.equals(reportedVersion)) {
            return;
        }
        reportedVersion = version;
        in.setCharset(session.encoding().charset());
        out.setCharset(session.encoding().charset());
        for (int i = 0; i < reported.length; i++) {
            String value = session.show(REPORTED.get(i));
            if (!value.equals(reported[i])) {
                reported[i] = value;
                replies.parameterStatus(REPORTED.get(i), value);
            }
        }
    }

    void ready() throws IOException {
        concerns("", 0);
        reportSettings();
        out.begin('Z')
                .int8(
                        switch (block.status()) {
                            case IDLE -> 'I';
                            case OPEN -> 'T';
                            case FAILED -> 'E';
                        })
                .end();
        out.flush();
    }
}
