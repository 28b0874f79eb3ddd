package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Call;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Convert;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.function.Body;
import io.thermocline.sql.function.Routine;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Definition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Volatility;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions that read or change the session: its sequences, settings and identity. */
final class SessionFunctions {
    static final Set<String> NAMES = Set.of(
            "nextval",
            "currval",
            "setval",
            "lastval",
            "pg_get_serial_sequence",
            "current_schema",
            "current_schemas",
            "current_database",
            "current_catalog",
            "current_user",
            "session_user",
            "current_setting",
            "set_config",
            "version",
            "pg_sleep");

    private static final Set<String> ON_SEQUENCES = Set.of("nextval", "currval", "setval");
    private static final long SLEEP_STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    @FunctionalInterface
    private interface Work {
        @Nullable
        Object apply(@Nullable Object[] arguments, SessionEnvironment session);
    }

    private final Scope scope;

    SessionFunctions(Scope scope) {
        this.scope = scope;
    }

    Expr bind(String name, List<Expr> written) {
        List<Expr> arguments = new ArrayList<>(written);
        if (ON_SEQUENCES.contains(name) && !arguments.isEmpty()) {
            arguments.set(0, sequenceName(arguments.getFirst()));
        }
        if (name.equals("setval") && arguments.size() == 2) {
            arguments.add(Constant.TRUE);
        } else if (name.equals("current_setting") && arguments.size() == 1) {
            arguments.add(Constant.FALSE);
        }
        Routine routine = routine(name, arguments);
        if (routine.parameters().size() != arguments.size()
                || IntStream.range(0, arguments.size())
                        .anyMatch(i ->
                                !fits(arguments.get(i), routine.parameters().get(i)))) {
            throw CallBinder.undefined(name, written);
        }
        scope.compilation.hasEffects |= routine.volatility() == Volatility.VOLATILE;
        return new Call(routine, scope.compilation.coercions.implicit(arguments, routine.parameters()));
    }

    /** A constant stays the text that was written, so that a stored formula knows which sequence it needs. */
    private Expr sequenceName(Expr argument) {
        Coercions coercions = scope.compilation.coercions;
        if (!argument.type().equals(SqlType.REGCLASS)) {
            return argument;
        }
        return argument instanceof Convert cast && cast.operand() instanceof Constant(String _, SqlType _)
                ? cast.operand()
                : coercions.required(argument, SqlType.TEXT, Coercion.EXPLICIT);
    }

    private static void authorize(String function, SequenceDef sequence, Authority role) {
        if (role.isAdministrator()) {
            return;
        }
        switch (function) {
            case "setval" -> role.require(sequence, Privilege.UPDATE);
            case "currval" -> role.require(sequence, Privilege.USAGE, Privilege.SELECT);
            default -> {
                // An identity is part of its column.
                Definition table = role.dictionary().holderOf(sequence);
                if (!sequence.isIdentity()
                        || !(role.has(Privilege.INSERT, table) || role.has(Privilege.UPDATE, table))) {
                    role.require(sequence, Privilege.USAGE, Privilege.UPDATE);
                }
            }
        }
    }

    private static boolean fits(Expr argument, SqlType parameter) {
        return Coercions.isUntyped(argument) || Casts.find(argument.type(), parameter, Coercion.IMPLICIT) != null;
    }

    private Routine routine(String name, List<Expr> arguments) {
        return switch (name) {
            case "nextval", "currval", "setval" -> onSequence(name, arguments);
            case "lastval" ->
                changing(name, SqlType.BIGINT, (_, session) -> session.schema().lastValue());
            case "pg_get_serial_sequence" ->
                stable(name, SqlType.TEXT, SessionFunctions::serialSequence, SqlType.TEXT, SqlType.TEXT);
            case "current_schema" ->
                stable(
                        name,
                        SqlType.TEXT,
                        (_, session) ->
                                schemas(session, false).stream().findFirst().orElse(null));
            case "current_schemas" ->
                stable(
                        name,
                        SqlType.arrayOf(SqlType.TEXT),
                        (given, session) -> schemas(session, isTrue(given[0])),
                        SqlType.BOOLEAN);
            case "current_database", "current_catalog" -> stable(name, SqlType.TEXT, (_, _) -> Dictionary.DATABASE);
            case "current_user" ->
                stable(name, SqlType.TEXT, (_, session) -> session.authority().name());
            case "session_user" ->
                stable(
                        name,
                        SqlType.TEXT,
                        (_, session) -> session.schema().dictionary().roleName(session.sessionRoleId()));
            case "version" -> stable(name, SqlType.TEXT, (_, session) -> session.version());
            case "current_setting" ->
                stable(name, SqlType.TEXT, SessionFunctions::setting, SqlType.TEXT, SqlType.BOOLEAN);
            case "set_config" ->
                changing(
                        name,
                        SqlType.TEXT,
                        (given, session) -> session.assign(text(given[0]), text(given[1]), isTrue(given[2])),
                        SqlType.TEXT,
                        SqlType.TEXT,
                        SqlType.BOOLEAN);
            case "pg_sleep" -> changing(name, SqlType.TEXT, SessionFunctions::sleep, SqlType.DOUBLE);
            default -> throw new IllegalArgumentException(name);
        };
    }

    private Routine onSequence(String name, List<Expr> arguments) {
        Relation named = !arguments.isEmpty() && arguments.getFirst() instanceof Constant(String text, SqlType _)
                ? requireSequence(relation(text, scope.names::resolve))
                : null;
        Work work = (given, session) -> {
            Dictionary dictionary = session.schema().dictionary();
            Relation current = named == null ? null : dictionary.find(named.id());
            SequenceDef sequence = requireSequence(
                    current != null
                            ? current
                            : relation(
                                    text(given[0]), each -> session.searchPath().require(dictionary, each)));
            authorize(name, sequence, session.authority());
            if (name.equals("currval")) {
                return session.schema().currentValue(sequence);
            }
            if (!sequence.isTemporary()) {
                session.requireWritable(name + "()");
            }
            if (name.equals("nextval")) {
                return session.schema().nextValue(sequence);
            }
            session.schema().setValue(sequence, (Long) requireNonNull(given[1]), isTrue(given[2]));
            return given[1];
        };
        return name.equals("setval")
                ? changing(name, SqlType.BIGINT, work, SqlType.TEXT, SqlType.BIGINT, SqlType.BOOLEAN)
                : changing(name, SqlType.BIGINT, work, SqlType.TEXT);
    }

    /** The relation that a text names. A position within that text would mislead. */
    private static Relation relation(String text, Function<QualifiedName, Relation> resolver) {
        try {
            return resolver.apply(Parser.parseName(text));
        } catch (SqlException e) {
            throw e.withoutPosition();
        }
    }

    private static SequenceDef requireSequence(Relation relation) {
        if (relation instanceof SequenceDef sequence) {
            return sequence;
        }
        throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is not a sequence");
    }

    private static @Nullable Object serialSequence(@Nullable Object[] given, SessionEnvironment session) {
        Dictionary dictionary = session.schema().dictionary();
        Relation relation =
                relation(text(given[0]), name -> session.searchPath().require(dictionary, name));
        if (!(relation instanceof TableDef table)) {
            return null;
        }
        ColumnDef column = table.column(new Name(text(given[1]), SqlException.NO_POSITION));
        SequenceDef sequence = dictionary.sequenceOwnedBy(table.id(), column.number());
        return sequence != null
                ? Identifiers.quote(dictionary.schema(sequence.schemaId()).name()) + "."
                        + Identifiers.quote(sequence.name())
                : null;
    }

    private static List<String> schemas(SessionEnvironment session, boolean withImplicit) {
        List<String> names = new ArrayList<>();
        session.searchPath().existing(session.schema().dictionary()).forEach(schema -> names.add(schema.name()));
        if (withImplicit && !names.contains("pg_catalog")) {
            names.addFirst("pg_catalog");
        }
        return names;
    }

    private static @Nullable Object setting(@Nullable Object[] given, SessionEnvironment session) {
        String value = session.setting(text(given[0]));
        if (value == null && !isTrue(given[1])) {
            throw new SqlException(
                    SqlState.UNDEFINED_OBJECT, "unrecognized configuration parameter \"" + given[0] + "\"");
        }
        return value;
    }

    private static Object sleep(@Nullable Object[] given, SessionEnvironment session) {
        long nanos = (long) ((Double) requireNonNull(given[0]) * TimeUnit.SECONDS.toNanos(1));
        long start = System.nanoTime();
        for (long left = nanos; left > 0; left = nanos - (System.nanoTime() - start)) {
            LockSupport.parkNanos(Math.min(left, SLEEP_STEP_NANOS));
            session.checkCancelled();
        }
        return "";
    }

    private static String text(@Nullable Object argument) {
        return (String) requireNonNull(argument);
    }

    private static boolean isTrue(@Nullable Object argument) {
        return (Boolean) requireNonNull(argument);
    }

    private static Routine stable(String name, SqlType result, Work work, SqlType... parameters) {
        return new Routine(name, List.of(parameters), result, Volatility.STABLE, true, body(work));
    }

    private static Routine changing(String name, SqlType result, Work work, SqlType... parameters) {
        return new Routine(name, List.of(parameters), result, Volatility.VOLATILE, true, body(work));
    }

    private static Body.General body(Work work) {
        return (arguments, environment) -> work.apply(arguments, (SessionEnvironment) environment);
    }
}
