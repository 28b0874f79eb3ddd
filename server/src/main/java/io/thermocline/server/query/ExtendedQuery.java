package io.thermocline.server.query;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.BinaryReader;
import io.thermocline.server.wire.Formats;
import io.thermocline.server.wire.Input;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Block;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.session.NamedStatements;
import io.thermocline.sql.session.NamedStatements.Named;
import io.thermocline.sql.syntax.Admin;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.PgTypes;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The messages Parse, Bind, Describe, Execute and Close. Each method reads one, and answers it. */
final class ExtendedQuery {
    private static final int MAX_PARAMETERS = 65_535;

    private final Exchange exchange;
    private final Portals portals;
    private final Input in;
    private final NamedStatements statements;

    /** The parameters' types of the few statements that gave one which is only another name here, such as {@code oid}. */
    private final Map<Named, int[]> declared = new WeakHashMap<>();

    ExtendedQuery(Exchange exchange, Portals portals) {
        this.exchange = exchange;
        this.portals = portals;
        this.in = exchange.in;
        this.statements = exchange.session.statements();
    }

    void parse() throws IOException {
        String name = in.string();
        String sql = in.string();
        int[] oids = new int[in.int16()];
        Arrays.setAll(oids, _ -> in.int32());
        in.requireEnd();
        exchange.concerns(sql, 0);
        List<SqlType> types =
                Arrays.stream(oids).mapToObj(ExtendedQuery::typeOf).toList();
        Named named = statements.add(name, sql, types);
        if (named.parameterCount() > MAX_PARAMETERS) {
            statements.remove(name);
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED, "the protocol allows at most " + MAX_PARAMETERS + " parameters");
        }
        for (int i = 0; i < oids.length; i++) {
            if (types.get(i).kind() == TypeKind.UNKNOWN) {
                oids[i] = named.parameterType(i).oid();
            } else if (oids[i] != named.parameterType(i).oid()) {
                declared.put(named, oids);
            }
        }
        exchange.replies.signal('1');
    }

    private static SqlType typeOf(int oid) {
        PgTypes.Entry entry = PgTypes.find(oid);
        if (entry == null && oid != 0) {
            throw SqlException.unsupported("a parameter of the type with OID " + Integer.toUnsignedString(oid));
        }
        return entry == null ? SqlType.UNKNOWN : entry.type();
    }

    void bind() throws IOException {
        exchange.concerns("", 0);
        int bytes = in.remaining();
        String portalName = in.string();
        String name = in.string();
        Named named = statements.require(name);
        Formats given = Formats.read(in);
        int count = in.int16();
        if (count != named.parameterCount()) {
            throw Input.violation("bind message supplies " + count + " parameters, but prepared statement \"" + name
                    + "\" requires " + named.parameterCount());
        }
        given.requireFor(count, "parameters");
        @Nullable Object[] values = new Object[count];
        for (int i = 0; i < count; i++) {
            values[i] = parameter(named.parameterType(i), given.isBinary(i), i);
        }
        Formats wanted = Formats.read(in);
        in.requireEnd();
        exchange.concerns(named.prepared().text(), 0);
        List<Column> columns = named.columns();
        wanted.requireFor(columns.size(), "columns");
        Portal portal = new Portal(exchange, named.prepared(), () -> named.execute(values), wanted);
        portals.add(
                portalName, new Portals.Bound(portal, columns, named.prepared().returnsRows(), wanted, bytes));
        exchange.replies.signal('2');
    }

    private @Nullable Object parameter(SqlType type, boolean binary, int index) {
        int length = in.int32();
        if (length == -1) {
            return null;
        }
        Environment environment = exchange.session.environment();
        try {
            return binary
                    ? new BinaryReader(in.charset(), environment).read(type, in.bytes(length))
                    : TextForm.parse(type, in.text(length), environment);
        } catch (SqlException e) {
            throw e.withContext("parameter $" + (index + 1));
        }
    }

    void describe() throws IOException {
        boolean ofStatement = isOfStatement();
        String name = in.string();
        in.requireEnd();
        List<Column> ofCursor = ofStatement || name.isEmpty() ? null : exchange.session.columnsOfCursor(name);
        if (ofCursor != null) {
            describeRows(true, ofCursor, Formats.TEXT);
            return;
        }
        if (!ofStatement) {
            Portals.Bound bound = portals.require(name);
            describeRows(bound.returnsRows(), bound.columns(), bound.formats());
            return;
        }
        Named named = statements.require(name);
        exchange.concerns(named.prepared().text(), 0);
        List<Column> columns = named.columns();
        int[] oids = declared.getOrDefault(named, new int[0]);
        exchange.out.begin('t').int16(named.parameterCount());
        for (int i = 0; i < named.parameterCount(); i++) {
            exchange.out.int32(
                    i < oids.length ? oids[i] : named.parameterType(i).oid());
        }
        exchange.out.end();
        describeRows(named.prepared().returnsRows(), columns, Formats.TEXT);
    }

    private void describeRows(boolean any, List<Column> columns, Formats formats) throws IOException {
        if (any) {
            exchange.replies.rowDescription(columns, formats);
        } else {
            exchange.replies.signal('n');
        }
    }

    private boolean isOfStatement() {
        int kind = in.int8();
        if (kind != 'S' && kind != 'P') {
            throw Input.violation("invalid kind " + kind + " in a Describe or Close message");
        }
        return kind == 'S';
    }

    void execute() throws IOException {
        Portal portal = portals.require(in.string()).portal();
        int limit = Math.max(0, in.int32());
        in.requireEnd();
        exchange.concerns(portal.text(), 0);
        // All up to Sync is one transaction. A statement that has it to itself needs no block, and may do what none
        // allows.
        if (exchange.block.status() == Block.Status.IDLE && !standsAlone(portal.statement()) && in.peekType() != 'S') {
            exchange.block.beginImplicit();
        }
        portals.before(portal.statement());
        portal.send(portal.open(), limit);
    }

    /** As in PostgreSQL, these commit at once when they begin a pipeline, and are refused later in it. */
    private static boolean standsAlone(Statement statement) {
        return statement instanceof Admin
                || statement instanceof Command.Vacuum
                || statement.equals(new Command.Discard(Command.Discard.What.ALL))
                || (statement instanceof Ddl.CreateIndex index && index.concurrently());
    }

    void close() throws IOException {
        boolean ofStatement = isOfStatement();
        String name = in.string();
        in.requireEnd();
        if (ofStatement) {
            statements.remove(name);
        } else {
            portals.close(name);
        }
        exchange.replies.signal('3');
    }
}
