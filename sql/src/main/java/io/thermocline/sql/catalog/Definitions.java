package io.thermocline.sql.catalog;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.dump.Formulas;
import io.thermocline.sql.dump.Words;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.type.Environment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes definitions as SQL that means the same under one session's search path. */
final class Definitions {
    private final SessionEnvironment session;
    private final Dictionary dictionary;
    private final Formulas formulas;

    Definitions(Environment environment) {
        this.session = (SessionEnvironment) environment;
        this.dictionary = session.schema().dictionary();
        this.formulas = new Formulas(dictionary, session.searchPath(), session::readingCompiler);
    }

    boolean isVisible(Relation relation) {
        Relation found = session.searchPath()
                .find(dictionary, new QualifiedName(null, relation.name(), SqlException.NO_POSITION));
        return found != null && found.id() == relation.id();
    }

    String nameOf(Relation relation) {
        return isVisible(relation) ? Identifiers.quote(relation.name()) : dictionary.qualifiedName(relation);
    }

    String expression(Formula formula) {
        return formulas.expression(formula);
    }

    /** With its semicolon. Clients write it after {@code CREATE VIEW v AS}, so it must name the columns itself. */
    String view(ViewDef view) {
        String query = formulas.query(view);
        List<String> names = view.columns().stream().map(ColumnDef::name).toList();
        List<String> own = session.readingCompiler().describe(Parser.parseQuery(query)).columns().stream()
                .map(ColumnDef::name)
                .toList();
        return own.equals(names)
                ? " " + query + ";"
                : " SELECT * FROM (" + query + ") AS " + Identifiers.quote(view.name())
                        + names.stream().map(Identifiers::quote).collect(joining(", ", " (", ");"));
    }

    String index(IndexDef index, boolean pretty) {
        TableDef table = dictionary.table(index.tableId());
        return "CREATE " + (index.isUnique() ? "UNIQUE " : "") + "INDEX " + Identifiers.quote(index.name()) + " ON "
                + (pretty ? nameOf(table) : dictionary.qualifiedName(table)) + " USING btree "
                + Words.parts(table, index);
    }

    /** Null for a default. */
    @Nullable
    String constraint(Droppable piece) {
        return switch (piece) {
            case Droppable.Check(TableDef _, CheckDef check) -> "CHECK (" + expression(check.condition()) + ")";
            case Droppable.Index(TableDef table, IndexDef index) ->
                (index.role() == IndexDef.Role.PRIMARY_KEY ? "PRIMARY KEY " : "UNIQUE ")
                        + Words.columns(table, index.columns());
            case Droppable.ForeignKey(TableDef table, ForeignKeyDef key) -> {
                TableDef parent = dictionary.table(key.parentId());
                yield Words.foreignKey(table, key, nameOf(parent), parent);
            }
            case Droppable.Default _, Droppable.Column _, Droppable.Whole _ -> null;
        };
    }
}
