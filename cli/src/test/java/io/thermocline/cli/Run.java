package io.thermocline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What a command did. */
public record Run(int status, String out, String err) {
    /** Runs it in this process, with nothing on standard input. */
    public static Run of(Object... arguments) {
        return piped(new byte[0], arguments);
    }

    public static Run piped(byte[] input, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Streams streams = new Streams(new ByteArrayInputStream(input), out, new PrintWriter(err), _ -> false);
        int status =
                Main.run(streams, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    /** The output of a command that succeeded and had nothing to remark. */
    public String quietly() {
        assertThat(err).isEmpty();
        assertThat(status).isZero();
        return out;
    }
}
