/**
 * The built-in operators, functions, aggregates and table functions, and the choice among their overloads.
 *
 * <p>The binder asks {@link Functions}, {@link Aggregates} or {@link TableFunctions} for a name and the types of its
 * arguments, casts the arguments to the parameters of what it gets, and calls the body with values in the Java forms
 * of the {@code type} package. Each family of functions is one class, which declares its members to a {@link Library}
 * with a {@link Signature} written as PostgreSQL's manual writes it. {@link Overloads} picks among them by
 * PostgreSQL's rules.
 *
 * <p>Bodies keep no state, so one plan may run on many threads, and never change their arguments. Text is counted in
 * code points. A result that could be much larger than the arguments passes {@link Limits} before it is built, and
 * work that could take much longer than reading the arguments checks for cancellation.
 */
@NullMarked
package io.thermocline.sql.function;

import org.jspecify.annotations.NullMarked;
