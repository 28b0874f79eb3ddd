package io.thermocline.server.wire;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.catalog.Oids;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.session.NamedStatements;
import io.thermocline.sql.session.Notice;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.type.PgTypes;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The messages that describe results and failures. */
public final class Replies {
    /** The field that pgJDBC goes by when it decides to prepare a statement again. */
    private static final String REVALIDATION = "RevalidateCachedQuery";

    private final Output out;

    public Replies(Output out) {
        this.out = out;
    }

    /** One that is nothing but its type. */
    public void signal(char type) throws IOException {
        out.begin(type).end();
    }

    public void parameterStatus(String name, String value) throws IOException {
        out.begin('S').string(name).string(value).end();
    }

    public void rowDescription(List<Column> columns, Formats formats) throws IOException {
        out.begin('T').int16(columns.size());
        for (int i = 0; i < columns.size(); i++) {
            Column column = columns.get(i);
            SqlType type = column.type();
            out.string(column.name())
                    .int32(
                            column.table() == null
                                    ? 0
                                    : (int) Oids.of(column.table().id()))
                    .int16(column.source() == null ? 0 : column.source().number() + 1)
                    .int32(type.oid())
                    .int16(PgTypes.lengthOf(type.kind()))
                    .int32(PgTypes.modifierOf(type))
                    .int16(formats.isBinary(i) ? 1 : 0);
        }
        out.end();
    }

    /** The result's current row. */
    public void dataRow(Result result, Formats formats, ZoneId zone) throws IOException {
        List<Column> columns = result.columns();
        out.begin('D').int16(columns.size());
        for (int i = 0; i < columns.size(); i++) {
            Object value = result.get(i);
            if (value == null) {
                out.int32(-1);
                continue;
            }
            int start = out.beginValue();
            if (formats.isBinary(i)) {
                BinaryWriter.write(out, columns.get(i).type(), value);
            } else if (value instanceof Long number) {
                out.digits(number);
            } else {
                out.text(TextForm.format(columns.get(i).type(), value, zone));
            }
            out.endValue(start);
        }
        out.end();
    }

    public void commandComplete(String command, long count) throws IOException {
        out.begin('C').text(command);
        switch (command) {
            // The zero was once the OID of the new row.
            case "INSERT" -> out.text(" 0 ").digits(count);
            case "SELECT", "UPDATE", "DELETE", "FETCH", "MOVE", "COPY" ->
                out.int8(' ').digits(count);
            default -> {}
        }
        out.int8(0).end();
    }

    public void notice(Notice notice) throws IOException {
        begin(
                'N',
                notice.state() == null ? "NOTICE" : "WARNING",
                notice.state() == null ? "00000" : notice.state().code(),
                notice.message());
        out.int8(0).end();
    }

    /** The error's position is in {@code sql}, from the {@code char} at {@code offset} on. */
    public void error(SqlException error, String sql, int offset) throws IOException {
        begin('E', "ERROR", error.state().code(), String.valueOf(error.getMessage()));
        if (error.position() != SqlException.NO_POSITION && offset + error.position() <= sql.length()) {
            field('P', Integer.toString(sql.codePointCount(0, offset + error.position()) + 1));
        }
        finish(error);
    }

    public void fatal(SqlException error) throws IOException {
        begin('E', "FATAL", error.state().code(), String.valueOf(error.getMessage()));
        finish(error);
        out.flush();
    }

    private void begin(char type, String severity, String code, String message) {
        out.begin(type);
        field('S', severity);
        field('V', severity);
        field('C', code);
        field('M', message);
    }

    private void finish(SqlException error) throws IOException {
        field('D', error.detail());
        field('H', error.hint());
        field('W', error.context());
        field('s', error.schema());
        field('t', error.table());
        field('c', error.column());
        field('n', error.constraint());
        field('R', NamedStatements.CHANGED_RESULT.equals(error.getMessage()) ? REVALIDATION : null);
        out.int8(0).end();
    }

    private void field(char code, @Nullable String value) {
        if (value != null) {
            out.int8(code).string(value);
        }
    }
}
