/** The commands for a bad day, and for preparing for one: {@code backup}, {@code restore}, {@code check} and {@code dump}. */
@NullMarked
package io.thermocline.cli.safety;

import org.jspecify.annotations.NullMarked;
