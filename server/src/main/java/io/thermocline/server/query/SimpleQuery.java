package io.thermocline.server.query;

import io.thermocline.server.wire.Formats;
import io.thermocline.sql.session.NamedStatements;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.syntax.ScriptReader;
import io.thermocline.sql.type.SqlType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The Query message: statements as text, whose rows come back as text. */
record SimpleQuery(Exchange exchange, Portals portals) {
    private record Part(Prepared prepared, int offset) {}

    void run() throws IOException {
        String sql = exchange.in.string();
        exchange.in.requireEnd();
        exchange.session.statements().remove(NamedStatements.UNNAMED);
        portals.close(Portals.UNNAMED);
        List<Part> parts = parse(sql);
        for (Part part : parts) {
            exchange.concerns(sql, part.offset);
            if (parts.size() > 1) {
                exchange.block.beginImplicit();
            }
            run(part.prepared);
        }
        portals.endRequest(exchange.block);
    }

    /** All of them first: if one is malformed, none runs. */
    private List<Part> parse(String sql) {
        int semicolon = sql.indexOf(';');
        List<String> texts = semicolon < 0 || semicolon == sql.length() - 1
                ? List.of(sql)
                : ScriptReader.split(sql).stream().map(ScriptReader.Piece::sql).toList();
        List<Part> parts = new ArrayList<>();
        int from = 0;
        for (String text : texts.isEmpty() ? List.of("") : texts) {
            int offset = sql.indexOf(text, from);
            exchange.concerns(sql, offset);
            parts.add(new Part(exchange.session.prepare(text), offset));
            from = offset + text.length();
        }
        return parts;
    }

    private void run(Prepared prepared) throws IOException {
        portals.before(prepared.statement());
        Portal portal =
                new Portal(exchange, prepared, () -> prepared.execute(new SqlType[0], new Object[0]), Formats.TEXT);
        try (Result result = portal.open()) {
            if (result.hasRows()) {
                exchange.replies.rowDescription(result.columns(), Formats.TEXT);
            }
            portal.send(result, 0);
        }
    }
}
