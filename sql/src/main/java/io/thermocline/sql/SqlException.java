package io.thermocline.sql;

import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Source;
import org.jspecify.annotations.Nullable;

/** A statement was refused. Besides the message, it carries what PostgreSQL's errors do, as far as that is known. */
public final class SqlException extends RuntimeException {
    public static final int NO_POSITION = -1;

    private static final long serialVersionUID = 1;

    private final SqlState state;
    private int position = NO_POSITION;
    private @Nullable String detail;
    private @Nullable String hint;
    private @Nullable String context;
    private long tableId;
    private @Nullable String schema;
    private @Nullable String table;
    private @Nullable String column;
    private @Nullable String constraint;

    public SqlException(SqlState state, String message) {
        super(message);
        this.state = state;
    }

    public SqlException(StoreException cause) {
        super(cause.getMessage(), cause);
        this.state = cause.state();
    }

    /** Any failure as one of SQL. What the engine did not mean to throw is an internal error. */
    public static SqlException of(RuntimeException failure) {
        if (failure instanceof SqlException known) {
            return known;
        }
        if (failure instanceof StoreException refusal) {
            return new SqlException(refusal);
        }
        SqlException internal = new SqlException(SqlState.INTERNAL_ERROR, "internal error: " + failure);
        internal.initCause(failure);
        return internal;
    }

    public static SqlException unsupported(String what) {
        return new SqlException(SqlState.FEATURE_NOT_SUPPORTED, what + " is not supported");
    }

    /** Places the error at an index into the statement's text, unless it has a more exact place already. */
    public SqlException at(int index) {
        if (position == NO_POSITION) {
            position = index;
        }
        return this;
    }

    /** Moves a position within a part of the statement, which was run by itself, to its place in the whole. */
    public SqlException within(Source<?> part) {
        position += position == NO_POSITION ? 0 : part.position();
        return this;
    }

    /** Drops a position that refers to some other text, such as that of a view. */
    public SqlException withoutPosition() {
        position = NO_POSITION;
        return this;
    }

    public SqlException withDetail(@Nullable String text) {
        detail = text;
        return this;
    }

    public SqlException withHint(@Nullable String text) {
        hint = text;
        return this;
    }

    /** Names what a row violated. */
    public SqlException about(TableDef violated, @Nullable String columnName, @Nullable String constraintName) {
        tableId = violated.id();
        table = violated.name();
        column = columnName;
        constraint = constraintName;
        return this;
    }

    public SqlState state() {
        return state;
    }

    /** The index of a {@code char} in the statement's text, from 0; or {@link #NO_POSITION}. */
    public int position() {
        return position;
    }

    public @Nullable String detail() {
        return detail;
    }

    public @Nullable String hint() {
        return hint;
    }

    public @Nullable String table() {
        return table;
    }

    public @Nullable String column() {
        return column;
    }

    public @Nullable String constraint() {
        return constraint;
    }

    /** Says what was going on, such as the line that {@code COPY} had reached. */
    public SqlException withContext(String text) {
        context = text;
        return this;
    }

    public @Nullable String context() {
        return context;
    }

    /** Adds the schema of the table that it is about. Its detail shows values, and so goes if the role may not read those. */
    public SqlException shownTo(Authority role) {
        if (table != null && role.dictionary().find(tableId) instanceof TableDef violated) {
            SchemaDef home = role.dictionary().findSchema(violated.schemaId());
            schema = home == null ? null : home.name();
            detail = role.has(Privilege.SELECT, violated) ? detail : null;
        }
        return this;
    }

    public @Nullable String schema() {
        return schema;
    }
}
