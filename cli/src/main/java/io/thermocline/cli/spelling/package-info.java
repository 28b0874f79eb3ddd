/**
 * Numbers and dates as people write them. Each class takes one text apart and gives its plain form, which SQL's own
 * input functions then read. A text such as {@code 1,234} or {@code 03/04/2026} has two plain forms, and the caller
 * says which it wants: nothing here guesses.
 */
@NullMarked
package io.thermocline.cli.spelling;

import org.jspecify.annotations.NullMarked;
