package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.QualifiedName;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Resolves the names of relations: as they are now, or as they were when a stored formula was written. */
final class Names {
    private record Spelt(@Nullable String schema, String name) {}

    private final Dictionary dictionary;
    private final @Nullable SearchPath path;
    private final Map<Spelt, Formula.Reference> references = new LinkedHashMap<>();
    private final SortedMap<Integer, From.Named> mentions = new TreeMap<>();
    private final Map<Long, Set<Integer>> columnsUsed = new HashMap<>();

    /** With whose rights the relations are used. */
    final Authority authority;

    private Names(Authority authority, @Nullable SearchPath path) {
        this.authority = authority;
        this.dictionary = authority.dictionary();
        this.path = path;
    }

    static Names live(Authority authority, SearchPath path) {
        return new Names(authority, path);
    }

    Names within(ViewDef view) {
        return within(view.query(), authority.ofOwner(view));
    }

    /** The names within a formula of this dictionary. */
    Names within(Formula formula) {
        return within(formula, authority);
    }

    private static Names within(Formula formula, Authority rights) {
        Names frozen = new Names(rights, null);
        formula.references().forEach(each -> frozen.references.put(new Spelt(each.schema(), each.name()), each));
        return frozen;
    }

    Dictionary dictionary() {
        return dictionary;
    }

    Relation resolve(From.Named item) {
        mentions.put(item.name().position(), item);
        return resolve(item.name());
    }

    /** The items of {@code FROM} that have been resolved, in the order of the text. */
    List<From.Named> mentions() {
        return List.copyOf(mentions.values());
    }

    Relation resolve(QualifiedName name) {
        Spelt spelling = new Spelt(name.schema(), name.name());
        Formula.Reference known = references.get(spelling);
        if (known != null) {
            return requireNonNull(dictionary.find(known.relationId()), "a formula outlived what it needs");
        }
        Relation relation = requireNonNullElse(path, SearchPath.DEFAULT).require(dictionary, name);
        authority.requireSchemaOf(relation);
        List<String> columns = Relation.columnsOf(dictionary.behind(relation)).stream()
                .map(column -> column.dropped() ? "" : column.name())
                .toList();
        references.put(spelling, new Formula.Reference(name.schema(), name.name(), relation.id(), columns, Set.of()));
        if (relation instanceof PartitionTable partition) {
            // The columns that a view uses are its table's. No statement can spell an empty schema.
            String hidden = Long.toString(partition.tableId());
            references.put(
                    new Spelt("", hidden), new Formula.Reference("", hidden, partition.tableId(), columns, Set.of()));
        }
        return relation;
    }

    /** The names of a resolved relation's columns by number. That of a column which cannot be seen is empty. */
    List<String> columnNames(QualifiedName name) {
        return requireNonNull(references.get(new Spelt(name.schema(), name.name())))
                .columnNames();
    }

    void noteUse(Field field) {
        if (field.origin() instanceof Field.Origin(Relation relation, ColumnDef column)) {
            columnsUsed.computeIfAbsent(relation.id(), _ -> new TreeSet<>()).add(column.number());
        }
    }

    Set<Integer> columnsUsed(long relationId) {
        return Set.copyOf(columnsUsed.getOrDefault(relationId, Set.of()));
    }

    /** All that was resolved so far. */
    List<Formula.Reference> references() {
        return references.values().stream()
                .map(each -> new Formula.Reference(
                        each.schema(),
                        each.name(),
                        each.relationId(),
                        each.columnNames(),
                        columnsUsed(each.relationId())))
                .toList();
    }
}
