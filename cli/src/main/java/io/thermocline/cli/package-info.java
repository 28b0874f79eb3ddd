/**
 * The {@code thermocline} command. Each subcommand is a picocli command, listed in {@link io.thermocline.cli.Main},
 * that throws when it fails. {@code Main} prints the error and picks the exit code; only the shell reports its own,
 * since it has the statement to point into. Commands read and write through {@link io.thermocline.cli.Streams}, so
 * tests run them whole in one process.
 *
 * <p>{@code shell} is the command {@code sql}, and {@code transfer} is {@code import} and {@code export}. Below them
 * lie {@code csv}, {@code spelling} and {@code text}, which know neither commands nor sessions.
 */
@NullMarked
package io.thermocline.cli;

import org.jspecify.annotations.NullMarked;
