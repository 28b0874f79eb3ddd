package io.thermocline.sql.session;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.Compiled;
import io.thermocline.sql.copy.CopyReader;
import io.thermocline.sql.copy.CopyRows;
import io.thermocline.sql.copy.CopyWriter;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.spill.RowTape;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.CopyFormat;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Source;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code COPY}. Incoming rows go to a tape first, and from there into the table in one statement. So a slow sender holds
 * no lock on that account, and the statement can start again like any other.
 */
record CopyStatement(Session session, Command.Copy copy) {
    long run() {
        session.transaction.requireUsable();
        if (copy.file() != null) {
            session.identity
                    .authority()
                    .requireAdministrator("COPY to or from a file on the server; psql's \\copy works for anyone");
        } else if (copy.format().encoding() != null
                && !charset().equals(session.encoding().charset())) {
            throw SqlException.unsupported("an ENCODING other than the client's")
                    .withHint("Set client_encoding instead.");
        }
        try {
            return copy.inbound() ? load() : session.transaction.inBlock() ? unload() : unloadAsOne();
        } catch (CharacterCodingException e) {
            throw new SqlException(
                    SqlState.UNTRANSLATABLE_CHARACTER,
                    "a character has no equivalent in encoding \"" + charset() + "\"");
        } catch (NoSuchFileException e) {
            throw new SqlException(
                    SqlState.UNDEFINED_FILE, "could not open file \"" + copy.file() + "\": no such file or directory");
        } catch (IOException | InvalidPathException e) {
            throw new SqlException(SqlState.IO_ERROR, "COPY failed: " + e);
        }
    }

    private Charset charset() {
        String name = copy.format().encoding();
        return (name == null ? session.encoding() : ClientEncoding.named(name)).charset();
    }

    private static Path absolute(String file) {
        Path path = Path.of(file);
        if (!path.isAbsolute()) {
            throw new SqlException(SqlState.INVALID_NAME, "COPY needs an absolute path, and not \"" + file + "\"");
        }
        return path;
    }

    private long load() throws IOException {
        CopyRows rows = new CopyRows(requireNonNull(copy.table()).name());
        List<String> names = session.executor.atomically((txn, _) -> {
            if (compile(rows, txn).change() != null) {
                new StatementContext(session).requireWritable("COPY FROM");
            }
            return session.executor.done(rows.columnNames());
        });
        CopyReader.requireValid(copy.format(), names);
        try (RowTape tape = session.newTape(rows.tapeTypes())) {
            if (copy.file() != null) {
                try (Reader text = Files.newBufferedReader(absolute(copy.file()), charset())) {
                    rows.record(new CopyReader(text, copy.format(), names), tape, session::checkCancelled);
                }
            } else {
                Reader text = session.copyChannel().receive(names.size());
                rows.record(new CopyReader(text, copy.format(), names), tape, session::checkCancelled);
                text.close();
            }
            return session.executor.atomically((txn, now) -> session.executor.done(insert(rows, txn, now)));
        }
    }

    private Compiled compile(CopyRows rows, Txn txn) {
        try (View _ = txn.latest()) {
            return session.executor
                    .compiler(session.schema.dictionary(), txn, List.of(), _ -> true)
                    .compileCopy(target(), copy.columns(), rows::into);
        }
    }

    /** PostgreSQL hashes in its own way, so the rows that its dump has for one hash partition go to the whole table. */
    private QualifiedName target() {
        QualifiedName name = requireNonNull(copy.table());
        Dictionary dictionary = session.schema.dictionary();
        if (session.transaction.settings().isRestoring()
                && session.searchPath().find(dictionary, name) instanceof PartitionTable partition) {
            TableDef table = dictionary.table(partition.tableId());
            if (partition.in(table).bounds() instanceof Bounds.Share) {
                return new QualifiedName(dictionary.schema(table.schemaId()).name(), table.name(), name.position());
            }
        }
        return name;
    }

    private long insert(CopyRows rows, Txn txn, Instant now) {
        Run run = new Run(session, compile(rows, txn), false);
        run.begin(txn, now);
        run.readThrough(txn.view());
        try {
            run.open(new SqlType[0], new Object[0]);
            return run.exhaust();
        } catch (SqlException e) {
            throw rows.placed(e);
        } finally {
            run.close();
        }
    }

    /** What a query has changed is kept only if its rows were all written. */
    private long unloadAsOne() throws IOException {
        Block block = session.block();
        block.beginImplicit();
        try {
            long count = unload();
            block.endImplicit();
            return count;
        } catch (IOException | RuntimeException e) {
            block.fail(new SqlException(SqlState.CANCELED, "COPY has failed"));
            throw e;
        }
    }

    private long unload() throws IOException {
        try (Result result = select()) {
            List<String> names = result.columns().stream().map(Column::name).toList();
            CopyWriter lines = new CopyWriter(copy.format(), names);
            if (copy.file() != null) {
                try (Writer out = Files.newBufferedWriter(absolute(copy.file()), charset())) {
                    return write(result, lines, out);
                }
            }
            Writer out = session.copyChannel().send(names.size());
            long count = write(result, lines, out);
            out.close();
            return count;
        }
    }

    private Result select() {
        Source<Statement> query = copy.query();
        if (query == null) {
            QualifiedName table = requireNonNull(copy.table());
            List<Term> columns = copy.columns().isEmpty()
                    ? List.of(new Term.Star(null, table.position()))
                    : copy.columns().stream()
                            .<Term>map(name -> new Term.Column(null, name.text(), name.position()))
                            .toList();
            return session.execute(Query.selecting(columns, List.of(new From.Named(table, null))));
        }
        if (query.tree() instanceof Change change && change.returning().isEmpty()) {
            throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, "COPY query must have a RETURNING clause");
        }
        return session.execute(query.tree());
    }

    private long write(Result result, CopyWriter lines, Writer out) throws IOException {
        List<Column> columns = result.columns();
        @Nullable String[] fields = new String[columns.size()];
        if (copy.format().header() != CopyFormat.Header.NONE) {
            out.write(lines.header());
        }
        long count = 0;
        for (; result.next(); count++) {
            for (int i = 0; i < fields.length; i++) {
                Object value = result.get(i);
                fields[i] =
                        value == null ? null : TextForm.format(columns.get(i).type(), value, session.zone());
            }
            out.write(lines.row(fields));
        }
        return count;
    }
}
