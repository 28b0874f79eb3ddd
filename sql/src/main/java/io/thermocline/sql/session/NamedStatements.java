package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A session's statements by name. SQL's {@code PREPARE} and the protocol's Parse share them. */
public final class NamedStatements {
    /** The protocol's unnamed statement, which each new one replaces. */
    public static final String UNNAMED = "";

    private static final int MAX_STATEMENTS = 10_000;
    private static final int MAX_CHARS = 16 << 20;

    /** A statement whose parameters have their types for good, and whose columns its client relies on. */
    public final class Named {
        private final Prepared prepared;
        private final SqlType[] types;
        private final boolean fromSql;
        private List<Column> columns;
        private Dictionary dictionary = session.schema.dictionary();
        private SearchPath path = session.searchPath();

        private Named(Prepared prepared, List<SqlType> declared, boolean fromSql) {
            SqlType[] given = new SqlType[Math.max(declared.size(), prepared.parameterCount())];
            Arrays.setAll(given, i -> i < declared.size() ? declared.get(i).bare() : SqlType.UNKNOWN);
            Prepared.Description description = prepared.describe(given);
            Arrays.setAll(
                    given,
                    i -> i < description.parameters().size()
                            ? description.parameters().get(i)
                            : given[i]);
            Arrays.setAll(given, i -> given[i].kind() == TypeKind.UNKNOWN ? SqlType.TEXT : given[i]);
            this.prepared = prepared;
            this.types = given;
            this.fromSql = fromSql;
            this.columns = description.columns();
        }

        public Prepared prepared() {
            return prepared;
        }

        public int parameterCount() {
            return types.length;
        }

        public SqlType parameterType(int index) {
            return types[index];
        }

        /** Fails if their types are no longer what they were. */
        public List<Column> columns() {
            if (prepared.statement() instanceof Command) {
                // What EXECUTE and FETCH return depends on what their names mean now.
                columns = prepared.returnsRows() ? prepared.describe(types).columns() : List.of();
            } else if (!dictionary.equals(session.schema.dictionary()) || !path.equals(session.searchPath())) {
                Dictionary before = session.schema.dictionary();
                columns = requireSameTypes(columns, prepared.describe(types).columns());
                dictionary = before;
                path = session.searchPath();
            }
            return columns;
        }

        public Result execute(@Nullable Object[] values) {
            prepared.promised = columns();
            return prepared.execute(types, values);
        }
    }

    static List<Column> requireSameTypes(List<Column> promised, List<Column> now) {
        boolean same = now.size() == promised.size();
        for (int i = 0; same && i < now.size(); i++) {
            same = now.get(i).type().equals(promised.get(i).type());
        }
        if (!same) {
            throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, CHANGED_RESULT)
                    .withHint("Prepare the statement again.");
        }
        return now;
    }

    /** Drivers know this error, and prepare again by themselves. */
    public static final String CHANGED_RESULT = "cached plan must not change result type";

    private final Session session;
    private final Map<String, Named> byName = new HashMap<>();

    private long heldChars;

    NamedStatements(Session session) {
        this.session = session;
    }

    /** A parameter that has no type here, or {@link SqlType#UNKNOWN}, gets the one that its place calls for. */
    public Named add(String name, String sql, List<SqlType> types) {
        return add(name, sql, types, false);
    }

    private Named add(String name, String sql, List<SqlType> types, boolean fromSql) {
        boolean lasts = !name.equals(UNNAMED);
        if (!lasts) {
            remove(name);
        }
        if (byName.containsKey(name)) {
            throw new SqlException(SqlState.DUPLICATE_STATEMENT, "prepared statement \"" + name + "\" already exists");
        }
        if (lasts
                && (byName.size() >= MAX_STATEMENTS
                        || heldChars + sql.length() > MAX_CHARS
                        || name.length() > Parser.MAX_NAME_BYTES)) {
            throw new SqlException(
                            SqlState.LIMIT_EXCEEDED,
                            "a session may have at most " + MAX_STATEMENTS + " prepared statements, of " + MAX_CHARS
                                    + " characters together, with names of " + Parser.MAX_NAME_BYTES)
                    .withHint("Close those that are no longer needed, or run DEALLOCATE.");
        }
        Named named = new Named(session.prepare(sql), types, fromSql);
        byName.put(name, named);
        heldChars += lasts ? named.prepared.text().length() : 0;
        return named;
    }

    public Named require(String name) {
        Named named = byName.get(name);
        if (named == null) {
            throw new SqlException(
                    SqlState.UNDEFINED_STATEMENT,
                    name.equals(UNNAMED)
                            ? "unnamed prepared statement does not exist"
                            : "prepared statement \"" + name + "\" does not exist");
        }
        return named;
    }

    /** Only a query or a change, as {@code PREPARE} makes them. Anything else could hide behind the name, or name itself. */
    Named target(Command.Execute execute) {
        Named named = require(execute.name().text());
        if (!(named.prepared.statement() instanceof Query || named.prepared.statement() instanceof Change)) {
            throw SqlException.unsupported("EXECUTE of a statement that is neither a query nor a change");
        }
        return named;
    }

    public void remove(String name) {
        Named gone = byName.remove(name);
        heldChars -=
                gone == null || name.equals(UNNAMED) ? 0 : gone.prepared.text().length();
    }

    void prepare(Command.Prepare prepare) {
        try {
            add(prepare.name().text(), prepare.statement().text(), prepare.types(), true);
        } catch (SqlException e) {
            throw e.within(prepare.statement());
        }
    }

    Result execute(Command.Execute execute) {
        Named named = target(execute);
        List<Term> arguments = execute.arguments();
        if (arguments.size() != named.types.length) {
            throw new SqlException(
                            SqlState.SYNTAX_ERROR,
                            "wrong number of parameters for prepared statement \"" + execute.name() + "\"")
                    .withDetail("Expected " + named.types.length + " parameters but got " + arguments.size() + ".");
        }
        @Nullable Object[] values = new Object[arguments.size()];
        if (!arguments.isEmpty()) {
            List<Term> casts = IntStream.range(0, values.length)
                    .<Term>mapToObj(i -> new Term.Cast(
                            arguments.get(i), named.types[i], arguments.get(i).position()))
                    .toList();
            try (Result row = session.execute(Query.selecting(casts, List.of()))) {
                var _ = row.next();
                Arrays.setAll(values, row::get);
            }
        }
        try {
            return named.execute(values);
        } catch (SqlException e) {
            throw e.withoutPosition();
        }
    }

    /** With no name, all that have one. */
    void deallocate(@Nullable Name name) {
        if (name == null) {
            byName.keySet().retainAll(Set.of(UNNAMED));
            heldChars = 0;
        } else {
            require(name.text());
            remove(name.text());
        }
    }

    void discardPlans() {
        byName.values().forEach(named -> named.prepared.run = null);
    }

    List<SessionEnvironment.Listed> list() {
        return byName.entrySet().stream()
                .filter(entry -> !entry.getKey().equals(UNNAMED))
                .map(entry -> new SessionEnvironment.Listed(
                        entry.getKey(),
                        entry.getValue().prepared.text(),
                        List.of(entry.getValue().types),
                        entry.getValue().fromSql))
                .toList();
    }
}
