package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Volatility;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where a family declares its operators or functions, each with a {@link Signature} and a lambda.
 *
 * <p>The lambda's parameters have the Java forms of the declared types, and may be followed by an {@link Environment}.
 * A declaration is immutable and strict unless it is made through {@link #stable}, {@link #changing} or {@link
 * #takingNulls}.
 */
public final class Library {
    public interface Of1<A> {
        @Nullable
        Object apply(A a);
    }

    public interface Of2<A, B> {
        @Nullable
        Object apply(A a, B b);
    }

    public interface Of3<A, B, C> {
        @Nullable
        Object apply(A a, B b, C c);
    }

    public interface Of4<A, B, C, D> {
        @Nullable
        Object apply(A a, B b, C c, D d);
    }

    private final Overloads<Routine> overloads;
    private final Volatility volatility;
    private final boolean strict;

    Library(Overloads<Routine> overloads) {
        this(overloads, Volatility.IMMUTABLE, true);
    }

    private Library(Overloads<Routine> overloads, Volatility volatility, boolean strict) {
        this.overloads = overloads;
        this.volatility = volatility;
        this.strict = strict;
    }

    /** For results that depend on the session, but not on the moment within a statement. */
    public Library stable() {
        return new Library(overloads, Volatility.STABLE, strict);
    }

    /** For results that may differ from call to call. */
    public Library changing() {
        return new Library(overloads, Volatility.VOLATILE, strict);
    }

    /** For {@link #general} bodies that deal with nulls themselves. */
    public Library takingNulls() {
        return new Library(overloads, volatility, false);
    }

    @SuppressWarnings("unchecked")
    public <A> void define(String signature, Of1<A> f) {
        specialize(
                signature,
                call -> arity(call) == 0
                        ? (Body.General) (_, e) -> f.apply((A) e)
                        : (Body.Unary) (a, _) -> f.apply((A) a));
    }

    @SuppressWarnings("unchecked")
    <A, B> void define(String signature, Of2<A, B> f) {
        specialize(
                signature,
                call -> arity(call) == 1
                        ? (Body.Unary) (a, e) -> f.apply((A) a, (B) e)
                        : (Body.Binary) (a, b, _) -> f.apply((A) a, (B) b));
    }

    @SuppressWarnings("unchecked")
    <A, B, C> void define(String signature, Of3<A, B, C> f) {
        specialize(
                signature,
                call -> arity(call) == 2
                        ? (Body.Binary) (a, b, e) -> f.apply((A) a, (B) b, (C) e)
                        : (Body.General) (v, _) -> f.apply((A) at(v, 0), (B) at(v, 1), (C) at(v, 2)));
    }

    @SuppressWarnings("unchecked")
    <A, B, C, D> void define(String signature, Of4<A, B, C, D> f) {
        specialize(signature, _ -> (Body.General)
                (v, e) -> f.apply((A) at(v, 0), (B) at(v, 1), (C) at(v, 2), (D) (v.length == 3 ? e : at(v, 3))));
    }

    public void general(String signature, Of1<Arguments> f) {
        specialize(signature, call -> (Body.General) (values, e) -> f.apply(new Arguments(call, values, e)));
    }

    /** Declares a body as it is, which saves the hottest operators one call. */
    void binary(String signature, Body.Binary body) {
        specialize(signature, _ -> body);
    }

    /** Declares a body that is made for the types of each call, when the call is resolved. */
    void specialize(String signature, Function<Call, Body> factory) {
        overloads.add(signature, call -> {
            Body body = withDefaults(factory.apply(call), call.defaults());
            return new Routine(call.name(), call.parameters(), call.result(), volatility, strict, body);
        });
    }

    private static Body withDefaults(Body body, List<Object> defaults) {
        if (defaults.isEmpty()) {
            return body;
        }
        Object last = defaults.getLast();
        return switch (body) {
            case Body.Unary unary -> (Body.General) (_, e) -> unary.apply(last, e);
            case Body.Binary binary -> (Body.Unary) (a, e) -> binary.apply(a, last, e);
            case Body.General general -> (Body.General) (v, e) -> general.apply(Arguments.complete(v, defaults), e);
        };
    }

    private static int arity(Call call) {
        return call.signature().parameters().size();
    }

    private static Object at(@Nullable Object[] values, int index) {
        return requireNonNull(values[index]);
    }
}
