package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.RowBinder;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.ColumnMentions;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Source;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the defaults and checks that a statement spells out into what a table keeps. */
final class Formulas {
    private final DdlContext context;
    private final Lookup lookup;
    private final TableDef table;

    Formulas(DdlContext context, TableDef table) {
        this.context = context;
        this.lookup = new Lookup(context);
        this.table = table;
    }

    RowBinder binder() {
        return new RowBinder(lookup.dictionary(), context.searchPath(), table);
    }

    /** Null for a plain NULL, which is no default at all. */
    @Nullable
    Formula defaultValue(Source<Term> value, ColumnDef column) {
        if (value.tree() instanceof Term.Literal literal && literal.type().equals(SqlType.UNKNOWN)) {
            try {
                return literal.value() instanceof String text
                        ? new Formula(typed(text, column.type()), List.of())
                        : null;
            } catch (SqlException e) {
                throw e.at(value.position());
            }
        }
        RowBinder binder = binder();
        binder.defaultValue(value.tree(), column);
        return keep(value.text(), binder.references());
    }

    /**
     * A string is read once, as PostgreSQL does. So {@code 'now'} stands still, and neither another session's time zone nor
     * a new type for the column changes what it means.
     */
    private String typed(String text, SqlType columnType) {
        SqlType type = columnType.kind() == TypeKind.INTERVAL ? columnType : columnType.bare();
        Object value = TextForm.parse(type, text, context);
        if (value instanceof Boolean || (type.equals(SqlType.INTEGER) && (Long) value >= 0)) {
            return value.toString();
        }
        // To a cast, "character" is of length 1.
        String typeName = type.toString().replaceFirst("^character(?! varying)", "bpchar");
        return "'" + TextForm.format(type, value, ZoneOffset.UTC).replace("'", "''") + "'::" + typeName;
    }

    /** Its columns lose their qualifiers, which a renaming of the table would make wrong. */
    Formula check(Source<Term> condition) {
        RowBinder binder = binder();
        binder.check("", condition.tree());
        String text = new ColumnMentions(condition.text())
                .replace(mention -> mention.table() == null ? null : Identifiers.quote(mention.name()));
        return keep(text, binder.references());
    }

    Formula keep(Formula copied) {
        return keep(copied.text(), copied.references());
    }

    private Formula keep(String text, List<Formula.Reference> references) {
        lookup.keep(references);
        for (Formula.Reference reference : references) {
            if (!table.isTemporary()
                    && requireNonNull(lookup.dictionary().find(reference.relationId()))
                            .isTemporary()) {
                throw SqlException.unsupported("a temporary sequence in the definition of a permanent table");
            }
        }
        return new Formula(text, List.copyOf(references));
    }
}
