package io.thermocline.cli.transfer;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.QualifiedName;
import org.jspecify.annotations.Nullable;

/** The TABLE of a command line. It reaches SQL only in quotes. */
final class TableName {
    private TableName() {}

    /** Reads it as SQL would, unless it is no name in SQL or is exactly that of a relation: a shell eats quotes. */
    static QualifiedName resolve(String text, Session session) {
        if (text.isBlank()) {
            throw new SqlException(SqlState.INVALID_NAME, "the table's name is empty");
        }
        QualifiedName literal = new QualifiedName(null, text, SqlException.NO_POSITION);
        try {
            QualifiedName parsed = Parser.parseName(text);
            return find(parsed, session) == null && find(literal, session) != null ? literal : parsed;
        } catch (SqlException e) {
            if (e.state() != SqlState.INVALID_NAME) {
                throw e;
            }
            return literal;
        }
    }

    static @Nullable Relation find(QualifiedName name, Session session) {
        return session.searchPath().find(session.dictionary(), name);
    }

    static String sql(QualifiedName name) {
        return (name.schema() == null ? "" : Identifiers.quote(name.schema()) + ".") + Identifiers.quote(name.name());
    }

    static String sql(Relation relation, Session session) {
        return sql(new QualifiedName(
                session.dictionary().schema(relation.schemaId()).name(), relation.name(), SqlException.NO_POSITION));
    }
}
