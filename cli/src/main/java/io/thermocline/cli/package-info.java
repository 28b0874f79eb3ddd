/**
 * The {@code thermocline} command. Each subcommand is a picocli command, listed in {@link io.thermocline.cli.Main},
 * that works through the public API and throws when it fails. Only {@code Main} prints errors and picks exit codes.
 */
@NullMarked
package io.thermocline.cli;

import org.jspecify.annotations.NullMarked;
