/**
 * The command {@code sql}. {@code Interpreter} runs statements and backslash commands, whether they come from a script
 * or from {@code Prompt}, the line editor, or its stand-in {@code PlainPrompt}. Results stream through a {@code
 * Printer}. {@code Descriptions} answers {@code \d} and {@code Completion} the Tab key, both from the session's
 * dictionary and without running SQL.
 *
 * <p>Everything runs on one thread, but for {@code Interpreter.cancel}, which Ctrl-C calls.
 */
@NullMarked
package io.thermocline.cli.shell;

import org.jspecify.annotations.NullMarked;
