/**
 * Turns the text of a statement into a tree of records. It knows nothing of the schema: names are not looked up here,
 * except those of types.
 *
 * <p>{@code Parser} is the way in. {@code Tokenizer} cuts the text up, the grammar {@code Sql.g4} reads the tokens, and
 * its actions call the small builders in this package. Neither tokens nor a parse tree are kept, and the grammar looks
 * only a few tokens ahead, so time is linear in the text and ANTLR's shared prediction tables are finite.
 *
 * <p>Every tree is within the limits that {@code Parser} states, so later stages may recurse over it. Trees are not
 * changed once built. A position is the index of a {@code char} in the text that was parsed.
 */
@NullMarked
package io.thermocline.sql.syntax;

import org.jspecify.annotations.NullMarked;
