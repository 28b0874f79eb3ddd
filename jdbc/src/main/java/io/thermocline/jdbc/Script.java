package io.thermocline.jdbc;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.ScriptReader;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The statements of one text, parsed. Nearly always there is one. */
record Script(List<Step> steps, int parameterCount) {
    /**
     * One statement.
     *
     * @param offset where it starts in {@code text}
     * @param firstParameter the index of its first parameter among those of the whole text
     * @param keys which of the columns that it returns are generated keys; none if its rows are a result
     */
    record Step(Prepared prepared, String text, int offset, int firstParameter, KeyRequest keys) {
        boolean givesResultSet() {
            return prepared.returnsRows() && !givesKeys();
        }

        boolean givesKeys() {
            return !(keys instanceof KeyRequest.None);
        }

        boolean controlsTransaction() {
            return switch (prepared.statement()) {
                case Command.Begin _, Command.Commit _, Command.Rollback _ -> true;
                default -> false;
            };
        }

        SQLException failure(SqlException error) {
            return Errors.translate(error, text, offset);
        }
    }

    static Script parse(Session session, String text, KeyRequest keys) throws SQLException {
        List<ScriptReader.Piece> pieces = split(text);
        List<Step> steps = new ArrayList<>(pieces.size());
        int parameterCount = 0;
        int line = 1;
        int lineStart = 0;
        for (ScriptReader.Piece piece : pieces) {
            for (; line < piece.line(); line++) {
                lineStart = nextLine(text, lineStart);
            }
            int offset = lineStart + piece.column() - 1;
            try {
                steps.add(step(session.prepare(piece.sql()), text, offset, parameterCount, keys));
            } catch (SqlException e) {
                throw Errors.translate(e, text, offset);
            }
            parameterCount += steps.getLast().prepared().parameterCount();
        }
        return new Script(steps, parameterCount);
    }

    private static Step step(Prepared prepared, String text, int offset, int firstParameter, KeyRequest keys) {
        if (keys instanceof KeyRequest.None || !(prepared.statement() instanceof Change)) {
            return new Step(prepared, text, offset, firstParameter, KeyRequest.none());
        }
        return prepared.returnsRows()
                ? new Step(prepared, text, offset, firstParameter, new KeyRequest.All())
                : new Step(prepared.returning(List.of()), text, offset, firstParameter, keys);
    }

    /** At least one piece. Most texts have no semicolon before their end, and need not be scanned twice. */
    private static List<ScriptReader.Piece> split(String text) throws SQLException {
        int semicolon = text.indexOf(';');
        if (semicolon < 0 || semicolon == text.length() - 1) {
            return List.of(new ScriptReader.Piece(text, 1, 1));
        }
        List<ScriptReader.Piece> pieces = Errors.call(() -> ScriptReader.split(text));
        return pieces.isEmpty() ? List.of(new ScriptReader.Piece("", 1, 1)) : pieces;
    }

    private static int nextLine(String text, int from) {
        int index = from;
        while (text.charAt(index) != '\n' && text.charAt(index) != '\r') {
            index++;
        }
        return index + (text.startsWith("\r\n", index) ? 2 : 1);
    }

    boolean controlsTransaction() {
        return steps.stream().anyMatch(Step::controlsTransaction);
    }

    int resultSetCount() {
        int count = 0;
        for (int i = 0; i < steps.size(); i++) {
            count += steps.get(i).givesResultSet() ? 1 : 0;
        }
        return count;
    }
}
