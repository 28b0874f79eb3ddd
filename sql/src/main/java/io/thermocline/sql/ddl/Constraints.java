package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.ColumnMentions;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.TableElement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds constraints to a table, and finds them by name. */
final class Constraints {
    private final TableEdit edit;

    Constraints(TableEdit edit) {
        this.edit = edit;
    }

    void add(TableElement.Constraint constraint) {
        edit.context.checkCancelled();
        switch (constraint) {
            case TableElement.Check check ->
                addCheck(check.name(), new Formulas(edit.context, edit.table()).check(check.condition()));
            case TableElement.Key key -> new Indexes(edit).add(key);
            case TableElement.ForeignKey key -> new ForeignKeys(edit).add(key);
        }
    }

    void addCheck(@Nullable Name given, Formula condition) {
        TableDef table = edit.table();
        Set<String> columns = new ColumnMentions(condition.text()).names();
        String name = given != null
                ? Names.newConstraint(table, given)
                : new Names(edit.context)
                        .forConstraint(table, columns.size() == 1 ? List.copyOf(columns) : List.of(), "check");
        CheckDef check = new CheckDef(name, condition);
        edit.put(table.withChecks(
                Stream.concat(table.checks().stream(), Stream.of(check)).toList()));
        edit.prove(check);
    }

    /**
     * The constraints of one definition, in the order in which PostgreSQL names them: checks, the primary key, other keys
     * and foreign keys. A unique constraint that repeats an earlier key only lends that its name, if it needs one.
     */
    static List<TableElement.Constraint> inOrder(List<TableElement.Constraint> constraints) {
        List<TableElement.Constraint> sorted = new ArrayList<>(constraints);
        sorted.sort(Comparator.comparingInt(Constraints::rank));
        List<TableElement.Constraint> result = new ArrayList<>();
        Map<List<String>, Integer> placesOfKeys = new HashMap<>();
        for (TableElement.Constraint constraint : sorted) {
            if (constraint instanceof TableElement.Key key) {
                Integer place = placesOfKeys.putIfAbsent(
                        key.columns().stream().map(Name::text).toList(), result.size());
                if (place != null && !key.primary()) {
                    if (result.get(place) instanceof TableElement.Key first && first.name() == null) {
                        result.set(
                                place,
                                new TableElement.Key(key.name(), first.primary(), first.columns(), first.position()));
                    }
                    continue;
                }
            }
            result.add(constraint);
        }
        return result;
    }

    private static int rank(TableElement.Constraint constraint) {
        return switch (constraint) {
            case TableElement.Check _ -> 0;
            case TableElement.Key key -> key.primary() ? 1 : 2;
            case TableElement.ForeignKey _ -> 3;
        };
    }

    static Droppable require(TableDef table, Name name) {
        String text = name.text();
        Stream<Droppable> keys = table.indexes().stream()
                .filter(index -> index.isConstraint() && index.name().equals(text))
                .map(index -> new Droppable.Index(table, index));
        Stream<Droppable> checks = table.checks().stream()
                .filter(check -> check.name().equals(text))
                .map(check -> new Droppable.Check(table, check));
        Stream<Droppable> foreignKeys = table.foreignKeys().stream()
                .filter(key -> key.name().equals(text))
                .map(key -> new Droppable.ForeignKey(table, key));
        return Stream.concat(keys, Stream.concat(checks, foreignKeys))
                .findFirst()
                .orElseThrow(() -> new SqlException(SqlState.UNDEFINED_OBJECT, missing(table, name))
                        .withHint(Spelling.hint(text, table.constraintNames()))
                        .at(name.position()));
    }

    static String missing(TableDef table, Name name) {
        return "constraint \"" + name + "\" of relation \"" + table.name() + "\" does not exist";
    }
}
