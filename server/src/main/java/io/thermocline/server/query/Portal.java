package io.thermocline.server.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.Formats;
import io.thermocline.server.wire.Replies;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Secrets;
import io.thermocline.sql.syntax.Statement;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A statement with its parameters, and then the rows of it that have not been sent. */
final class Portal {
    private final Exchange exchange;
    private final Prepared prepared;
    private final Supplier<Result> start;
    private final Formats formats;
    private @Nullable Result result;

    Portal(Exchange exchange, Prepared prepared, Supplier<Result> start, Formats formats) {
        this.exchange = exchange;
        this.prepared = prepared;
        this.start = start;
        this.formats = formats;
    }

    Statement statement() {
        return prepared.statement();
    }

    String text() {
        return prepared.text();
    }

    /** Runs the statement, unless that has been done. */
    Result open() {
        if (result == null) {
            // A row that the client's encoding cannot hold must undo the change that made it.
            if (prepared.statement() instanceof Change && !exchange.in.charset().equals(UTF_8)) {
                exchange.block.beginImplicit();
            }
            try {
                result = start.get();
            } catch (SqlException e) {
                if (isAudited()) {
                    exchange.witness.changed(Secrets.condensed(prepared.text()), e);
                    exchange.audited = e;
                }
                throw e;
            }
            if (isAudited()) {
                exchange.witness.changed(Secrets.condensed(prepared.text()), null);
            }
        } else if (!result.hasRows() && !result.command().isEmpty()) {
            throw new SqlException(SqlState.NOT_IN_PREREQUISITE_STATE, "the portal has been run already");
        } else {
            exchange.block.requireUsable();
        }
        return result;
    }

    private boolean isAudited() {
        return switch (prepared.statement()) {
            case Ddl _, Command.Backup _ -> true;
            case Command.Copy copy -> copy.file() != null;
            case Command.Assign assign -> assign.setting().text().matches("(?i)role|session_authorization");
            default -> false;
        };
    }

    /** Sends at most {@code limit} rows of what {@link #open} gave, or all for 0, and says how it stands. */
    void send(Result rows, int limit) throws IOException {
        Replies replies = exchange.replies;
        long sent = 0;
        exchange.sendNotices();
        while (rows.hasRows() && rows.next()) {
            replies.dataRow(rows, formats, exchange.session.zone());
            if (++sent == limit) {
                replies.signal('s');
                return;
            }
        }
        exchange.sendNotices();
        if (rows.command().isEmpty()) {
            replies.signal('I');
        } else {
            replies.commandComplete(rows.command(), rows.hasRows() ? sent : rows.count());
        }
    }

    void close() {
        if (result != null) {
            result.close();
        }
    }
}
