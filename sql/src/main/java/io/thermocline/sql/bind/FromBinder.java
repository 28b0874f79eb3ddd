package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.TableFunctions;
import io.thermocline.sql.operator.FunctionScan;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.plan.Planner;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds a {@code FROM} clause, and makes its columns visible in the scope. */
final class FromBinder {
    /** As PostgreSQL guesses. */
    private static final double FUNCTION_ROWS = 100;

    private record Item(Node node, Namespace names) {}

    private final Scope scope;
    private final Compilation compilation;

    FromBinder(Scope scope) {
        this.scope = scope;
        this.compilation = scope.compilation;
    }

    /** Joins the items to {@code target}, the table that the statement changes, which they may not refer to. */
    Node bind(@Nullable Node target, List<From> items) {
        if (items.size() > Planner.MAX_JOINED_TABLES) {
            throw Planner.tooManyTables();
        }
        Node node = target;
        Namespace names = Namespace.EMPTY;
        for (From written : items) {
            Item item = item(written, names);
            node = node == null ? item.node : new Node.Join(JoinKind.INNER, node, item.node, Constant.TRUE);
            names = names.and(item.names);
        }
        scope.visible = names;
        return requireNonNullElse(node, Node.Leaf.ONE_ROW);
    }

    /** {@code left} is what a lateral item may refer to. */
    private Item item(From from, Namespace left) {
        return switch (from) {
            case From.Named named -> named(named);
            case From.Derived derived -> {
                Selection rows = scope.seeing(
                        derived.lateral() ? left : Namespace.EMPTY, () -> QueryBinder.bind(derived.query(), scope));
                yield aliased(rows.inSlots(compilation), null, null, derived.alias());
            }
            case From.FunctionCall function ->
                scope.seeing(left, () -> TermBinder.at(function.call(), () -> function(function)));
            case From.Join join -> join(join, left);
        };
    }

    private Item named(From.Named named) {
        QualifiedName name = named.name();
        try {
            CommonTables.Entry entry =
                    name.schema() == null && named.partition() == null ? CommonTables.find(name.name(), scope) : null;
            if (entry != null) {
                return aliased(entry.scan(scope), null, name.name(), named.alias());
            }
            Relation relation = scope.names.resolve(named);
            scope.names.authority.require(relation, Privilege.SELECT);
            Relations.refuseOnly(relation, named);
            String alias =
                    named.alias() == null ? name.name() : named.alias().name().text();
            Selection rows =
                    new Relations(scope).read(relation, scope.names.columnNames(name), alias, named.partition());
            String schema = name.schema() != null
                    ? name.schema()
                    : scope.names.dictionary().schema(relation.schemaId()).name();
            return aliased(rows, schema, name.name(), named.alias());
        } catch (SqlException e) {
            throw e.at(name.position());
        }
    }

    private static Item aliased(
            Selection rows, @Nullable String schema, @Nullable String name, From.@Nullable Alias alias) {
        if (alias != null) {
            String text = alias.name().text();
            List<Field> fields = Field.renamed(rows.fields(), alias.columns(), "table \"" + text + "\"");
            return new Item(rows.node(), Namespace.of(new Namespace.Range(null, text, fields, rows.lockable())));
        }
        return new Item(
                rows.node(),
                name == null
                        ? new Namespace(List.of(), rows.fields(), rows.lockable())
                        : Namespace.of(new Namespace.Range(schema, name, rows.fields(), rows.lockable())));
    }

    private Item function(From.FunctionCall from) {
        String name = CallBinder.nameOf(from.call());
        List<FunctionScan.Source> sources = new ArrayList<>();
        if (name.equals("unnest") && from.call().arguments().size() > 1) {
            for (Term array : from.call().arguments()) {
                sources.add(new CallBinder(scope)
                        .source(new Term.Call(
                                from.call().function(), List.of(array), false, List.of(), false, null, null)));
            }
        } else if (TableFunctions.exists(name)) {
            sources.add(new CallBinder(scope).source(from.call()));
        }
        List<Field> fields = new ArrayList<>();
        sources.forEach(source -> fields.addAll(QueryBinder.fieldsOf(source.outputs())));
        if (sources.isEmpty()) {
            fields.add(new Field(name, scope.terms.bind(from.call())));
        }
        if (fields.size() == 1 && fields.getFirst().name().equals(name) && from.alias() != null) {
            fields.set(0, fields.getFirst().named(from.alias().name().text()));
        }
        Slot ordinality = from.withOrdinality() && !sources.isEmpty()
                ? compilation.slots.add(SqlType.BIGINT, "ordinality")
                : null;
        if (from.withOrdinality()) {
            fields.add(new Field("ordinality", requireNonNullElse(ordinality, new Constant(1L, SqlType.BIGINT))));
        }
        Node node = sources.isEmpty()
                ? Node.Leaf.ONE_ROW
                : new Node.Leaf(
                        new FunctionScan(sources, ordinality),
                        sources.stream()
                                .flatMap(source -> source.arguments().stream())
                                .toList(),
                        fields.stream().map(field -> (Slot) field.value()).toList(),
                        FUNCTION_ROWS);
        return aliased(new Selection(node, fields, Lockable.NOTHING).inSlots(compilation), null, name, from.alias());
    }

    private Item join(From.Join join, Namespace beside) {
        Item left = item(join.left(), beside);
        Item right = item(join.right(), beside.and(left.names));
        boolean keepsLeft = join.type() == From.JoinType.LEFT || join.type() == From.JoinType.FULL;
        boolean keepsRight = join.type() == From.JoinType.RIGHT || join.type() == From.JoinType.FULL;
        if (keepsRight
                && compilation.slots.outerOf(right.node, List.of()).stream()
                        .anyMatch(slot -> compilation.slots.fills(left.node, slot.index()))) {
            throw new SqlException(SqlState.INVALID_COLUMN_REFERENCE, "a lateral reference needs an INNER or LEFT join")
                    .at(join.position());
        }
        Namespace leftNames = keepsRight ? left.names.optional() : left.names;
        Namespace rightNames = keepsLeft ? right.names.optional() : right.names;
        Namespace both = leftNames.and(rightNames);
        Expr condition;
        if (join.natural() || !join.using().isEmpty()) {
            UsingClause using = new UsingClause(join, leftNames.fields(), rightNames.fields(), scope);
            condition = using.condition();
            both = both.withFields(using.fields());
        } else {
            condition = scope.seeing(both, () -> scope.condition(Clause.JOIN, join.on(), "JOIN/ON"));
        }
        Node node = switch (join.type()) {
            case INNER -> new Node.Join(JoinKind.INNER, left.node, right.node, condition);
            case LEFT -> new Node.Join(JoinKind.LEFT, left.node, right.node, condition);
            case RIGHT -> new Node.Join(JoinKind.LEFT, right.node, left.node, condition);
            case FULL -> new Node.Join(JoinKind.FULL, left.node, right.node, condition);
        };
        return join.alias() == null
                ? new Item(node, both)
                : aliased(new Selection(node, both.fields(), both.lockable()), null, null, join.alias());
    }
}
