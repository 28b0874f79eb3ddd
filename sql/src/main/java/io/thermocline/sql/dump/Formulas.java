package io.thermocline.sql.dump;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.DamageException;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.Compiler;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.RelationMentions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Spells stored formulas, which have the names of the time when they were written, with the names of today. */
public final class Formulas {
    private final Dictionary dictionary;
    private final SearchPath path;
    private final Supplier<Compiler> compilers;

    /** The result is to be read under this path, which the compilers have too. */
    public Formulas(Dictionary dictionary, SearchPath path, Supplier<Compiler> compilers) {
        this.dictionary = dictionary;
        this.path = path;
        this.compilers = compilers;
    }

    Formulas(Inspector inspector) {
        this(inspector.dictionary(), SearchPath.DEFAULT, inspector::readingCompiler);
    }

    /** A default or a check. */
    public String expression(Formula formula) {
        return mentionsIn(formula).toString();
    }

    /**
     * A view's query. Aliases bring back the old names. Where a column that was added since would change its meaning, a
     * subquery hides that; but not always, because grouping by a key and locking do not see through one.
     */
    public String query(ViewDef view) {
        String plain = query(view.query(), false);
        return meansTheSame(plain, view) ? plain : query(view.query(), true);
    }

    private String query(Formula formula, boolean hidesNewColumns) {
        RelationMentions mentions = mentionsIn(formula);
        for (From.Named item : compilers.get().relationsIn(formula)) {
            Formula.Reference reference = requireNonNull(referenceTo(item.name(), formula));
            Relation relation = relationOf(reference);
            List<ColumnDef> columns = Relation.columnsOf(dictionary.behind(relation));
            List<String> present = columns.stream().map(ColumnDef::name).toList();
            if (hidesNewColumns && !present.equals(reference.columnNames())) {
                mentions.replace(item, subquery(item, reference, formula));
            } else if (isNamedAnew(reference)
                    || !present.subList(0, reference.columnNames().size()).equals(reference.columnNames())) {
                mentions.replace(item, aliased(item, reference));
            }
        }
        return mentions.toString();
    }

    private String aliased(From.Named item, Formula.Reference reference) {
        List<String> names = namesSeenThrough(item, reference);
        List<ColumnDef> columns =
                Relation.columnsOf(dictionary.behind(relationOf(reference))).subList(0, names.size()).stream()
                        .filter(column -> !column.dropped())
                        .toList();
        boolean needsList = columns.stream().anyMatch(column -> !column.name().equals(names.get(column.number())));
        return source(item, reference) + " AS " + aliasOf(item)
                + (needsList
                        ? columns.stream()
                                .map(column -> Identifiers.quote(names.get(column.number())))
                                .collect(joining(", ", " (", ")"))
                        : "");
    }

    private String subquery(From.Named item, Formula.Reference reference, Formula formula) {
        List<String> names = namesSeenThrough(item, reference);
        Relation holder = dictionary.behind(relationOf(reference));
        return usedOf(formula.references()).getOrDefault(holder.id(), Set.of()).stream()
                .sorted()
                .map(number ->
                        Identifiers.quote(Relation.columnsOf(holder).get(number).name()) + " AS "
                                + Identifiers.quote(names.get(number)))
                .collect(joining(", ", "(SELECT ", " FROM " + source(item, reference) + ") AS " + aliasOf(item)));
    }

    /** By number, what the query calls the columns that the relation had then. */
    private static List<String> namesSeenThrough(From.Named item, Formula.Reference reference) {
        Iterator<Name> aliases =
                (item.alias() == null ? List.<Name>of() : item.alias().columns()).iterator();
        List<String> names = new ArrayList<>(reference.columnNames());
        names.replaceAll(
                name -> !name.isEmpty() && aliases.hasNext() ? aliases.next().text() : name);
        return names;
    }

    private String source(From.Named item, Formula.Reference reference) {
        return dictionary.qualifiedName(relationOf(reference))
                + (item.partition() == null
                        ? ""
                        : " PARTITION (" + Identifiers.quote(item.partition().text()) + ")");
    }

    private static String aliasOf(From.Named item) {
        return Identifiers.quote(
                item.alias() == null ? item.name().name() : item.alias().name().text());
    }

    private boolean meansTheSame(String query, ViewDef view) {
        try {
            DdlContext.Described described = compilers.get().describe(Parser.parseQuery(query));
            return described.columns().size() == view.columns().size()
                    && usedOf(described.references()).equals(usedOf(view.query().references()));
        } catch (SqlException ambiguous) {
            return false;
        }
    }

    private static Map<Long, Set<Integer>> usedOf(List<Formula.Reference> references) {
        return references.stream()
                .collect(Collectors.toMap(
                        Formula.Reference::relationId, Formula.Reference::columnsUsed, (same, _) -> same));
    }

    private RelationMentions mentionsIn(Formula formula) {
        RelationMentions mentions = new RelationMentions(formula.text());
        mentions.replaceSequences(name -> {
            Formula.Reference reference = referenceTo(name, formula);
            return reference != null && isNamedAnew(reference) ? dictionary.qualifiedName(relationOf(reference)) : null;
        });
        return mentions;
    }

    private static Formula.@Nullable Reference referenceTo(QualifiedName name, Formula formula) {
        return formula.references().stream()
                .filter(each -> Objects.equals(each.schema(), name.schema())
                        && each.name().equals(name.name()))
                .findAny()
                .orElse(null);
    }

    private boolean isNamedAnew(Formula.Reference reference) {
        Relation found = path.find(
                dictionary, new QualifiedName(reference.schema(), reference.name(), SqlException.NO_POSITION));
        return found == null || found.id() != reference.relationId();
    }

    private Relation relationOf(Formula.Reference reference) {
        Relation relation = dictionary.find(reference.relationId());
        if (relation == null) {
            throw new DamageException("the definition of \"" + reference.name() + "\", which it needs, is missing");
        }
        return relation;
    }
}
