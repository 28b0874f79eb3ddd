package io.thermocline.cli.shell;

import java.io.IOException;
import java.io.Reader;

/**
 * A script with the line ends it had before Windows or an old Mac saved it. If the first line ends in CR or CR LF, all
 * lines are made to end in LF, those inside strings too. If it ends in LF, any CR is the author's own, and stays.
 */
final class ScriptText extends Reader {
    private final Reader text;
    private boolean pastFirstLine;
    private boolean converts;
    private boolean afterReturn;

    ScriptText(Reader text) {
        this.text = text;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        int kept = offset;
        while (kept == offset && length > 0) {
            int count = text.read(target, offset, length);
            if (count < 0) {
                return count;
            }
            for (int i = offset; i < offset + count; i++) {
                char c = target[i];
                if (!pastFirstLine && (c == '\r' || c == '\n')) {
                    pastFirstLine = true;
                    converts = c == '\r';
                }
                if (c != '\n' || !afterReturn) {
                    target[kept++] = converts && c == '\r' ? '\n' : c;
                }
                afterReturn = converts && c == '\r';
            }
        }
        return kept - offset;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
