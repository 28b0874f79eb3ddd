package io.thermocline.cli;

/** A command has failed, for a reason that one line explains. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public CommandException(String message) {
        super(message);
    }
}
