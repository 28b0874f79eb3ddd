package io.thermocline.server.query;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.Fatal;
import io.thermocline.server.wire.Input;
import io.thermocline.server.wire.Output;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Block;
import io.thermocline.sql.session.Session;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers the messages of a client that has logged in. */
public final class Conversation {
    private final Exchange exchange;
    private final Portals portals = new Portals();
    private final SimpleQuery simple;
    private final ExtendedQuery extended;

    /** After an error in an extended query, all is passed over until the next Sync. */
    private boolean skipping;

    public Conversation(Session session, Input in, Output out, Witness witness) {
        this.exchange = new Exchange(session, in, out, witness);
        this.simple = new SimpleQuery(exchange, portals);
        this.extended = new ExtendedQuery(exchange, portals);
        session.setCopyChannel(new CopyData(in, out));
    }

    /** Tells the client its settings, and the key with which it can cancel. */
    public void open(int secret) throws IOException {
        exchange.reportSettings();
        exchange.out.begin('K').int32((int) exchange.session.id()).int32(secret).end();
        exchange.ready();
    }

    /**
     * Answers the current message. Returns false if it was the client's last.
     *
     * @param fate says why the connection is being ended, if it is. An error is then no more than the sign of that
     */
    public boolean answer(int type, Supplier<@Nullable SqlException> fate) throws IOException {
        if (type == Input.END || type == 'X') {
            return false;
        }
        if (skipping && type != 'S') {
            return true;
        }
        boolean endsRequest = type == 'Q' || type == 'S' || type == 'F';
        skipping = false;
        try {
            dispatch(type);
        } catch (RuntimeException e) {
            if (fate.get() != null) {
                return false;
            }
            if (exchange.block.status() == Block.Status.IDLE) {
                portals.closeAll();
            }
            exchange.fail(SqlException.of(e));
            skipping = !endsRequest;
            // A client that has sent Flush, which is now passed over, is waiting for this.
            if (skipping) {
                exchange.out.flush();
            }
        }
        if (endsRequest) {
            exchange.ready();
        }
        return true;
    }

    private void dispatch(int type) throws IOException {
        switch (type) {
            case 'Q' -> simple.run();
            case 'P' -> extended.parse();
            case 'B' -> extended.bind();
            case 'D' -> extended.describe();
            case 'E' -> extended.execute();
            case 'C' -> extended.close();
            case 'H' -> exchange.out.flush();
            case 'S' -> portals.endRequest(exchange.block);
            case 'F' -> throw SqlException.unsupported("the protocol's function call, which large objects use,");
            // The rest of a COPY that has failed.
            case 'd', 'c', 'f' -> {}
            default -> throw new Fatal(SqlState.PROTOCOL_VIOLATION, "invalid frontend message type " + type);
        }
    }
}
