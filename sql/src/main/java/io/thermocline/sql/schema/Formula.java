package io.thermocline.sql.schema;

import io.thermocline.sql.syntax.Identifiers;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * SQL that the schema keeps: a default, a check or a view's query. It stays as it was written, and with it what its names
 * meant then, so that neither a renaming nor the search path changes its meaning.
 */
public record Formula(String text, List<Reference> references) {
    private static final Pattern NEXT_VALUE = Pattern.compile("(?i)nextval\\((?:'[^']*+')++(::regclass)?\\)");

    /** The default that draws from a sequence, spelt as PostgreSQL shows it under the usual search path. */
    public static Formula nextValue(SchemaDef schema, SequenceDef sequence) {
        String qualifier =
                sequence.isTemporary() || SearchPath.DEFAULT.schemas().contains(schema.name()) ? null : schema.name();
        String name =
                (qualifier == null ? "" : Identifiers.quote(qualifier) + ".") + Identifiers.quote(sequence.name());
        return new Formula(
                "nextval('" + name.replace("'", "''") + "'::regclass)",
                List.of(new Reference(qualifier, sequence.name(), sequence.id(), List.of(), Set.of())));
    }

    /** The text for people to read. A plain call of {@code nextval} has its sequence's present name. */
    public String shown(Dictionary dictionary) {
        return references.size() == 1
                        && NEXT_VALUE.matcher(text).matches()
                        && dictionary.find(references.getFirst().relationId()) instanceof SequenceDef sequence
                ? nextValue(dictionary.schema(sequence.schemaId()), sequence).text()
                : text;
    }

    /**
     * A relation that the text names.
     *
     * @param schema as it was spelt, if it was
     * @param columnNames by number, with an empty name for a dropped column
     * @param columnsUsed the numbers of the columns that it cannot do without
     */
    public record Reference(
            @Nullable String schema,
            String name,
            long relationId,
            List<String> columnNames,
            Set<Integer> columnsUsed) {}
}
