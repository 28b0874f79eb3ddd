package io.thermocline.cli.transfer;

import io.thermocline.cli.text.Display;

/** A value of the file that a message may cite. */
record Cell(long line, String text) {
    @Override
    public String toString() {
        return "\"" + Display.excerpt(text) + "\" on line " + line;
    }
}
