package io.thermocline.sql.syntax;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** A type as it was written. It is looked up late, because {@code serial} is a type only in a column's definition. */
record TypeName(String words, List<Integer> modifiers, boolean array, int position) {
    TypeName(String words, int position) {
        this(words, List.of(), false, position);
    }

    static TypeName of(QualifiedName name) {
        return new TypeName("pg_catalog".equals(name.schema()) ? name.name() : name.toString(), name.position());
    }

    static TypeName interval(@Nullable Token firstField, @Nullable Token lastField, int position) {
        String range = firstField == null ? "" : " " + firstField.getText() + " to";
        return new TypeName(lastField == null ? "interval" : "interval" + range + " " + lastField.getText(), position);
    }

    TypeName with(List<Integer> newModifiers) {
        return new TypeName(words, newModifiers, array, position);
    }

    TypeName followedBy(String moreWords) {
        return new TypeName(words + moreWords, modifiers, array, position);
    }

    TypeName asArray() {
        return new TypeName(words, modifiers, true, position);
    }

    SqlType resolve() {
        try {
            SqlType type = SqlType.named(words, modifiers);
            return array ? SqlType.arrayOf(type) : type;
        } catch (SqlException e) {
            throw e.at(position);
        }
    }

    /** {@code CHAR 'abc'} keeps its length, though {@code CHAR} elsewhere is {@code CHAR(1)}. */
    Term literal(Token string) {
        SqlType type = resolve();
        boolean anyLength = type.kind() == TypeKind.CHAR && modifiers.isEmpty();
        return new Term.Cast(Literals.of(string), anyLength ? SqlType.CHAR : type, position);
    }
}
