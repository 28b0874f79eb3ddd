/**
 * Text on its way in and out. {@link io.thermocline.cli.text.TextReader} turns the bytes of a file or pipe into
 * characters, and never replaces one that it cannot read; {@code CodePages} recognises the encodings that came before
 * Unicode. {@link io.thermocline.cli.text.Display} makes text safe to show, and measures it as a terminal does.
 */
@NullMarked
package io.thermocline.cli.text;

import org.jspecify.annotations.NullMarked;
