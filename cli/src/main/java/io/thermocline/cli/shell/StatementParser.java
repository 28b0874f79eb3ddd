package io.thermocline.cli.shell;

import io.thermocline.sql.syntax.ScriptReader;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Tells the line editor when Enter ends a statement, and which word Tab completes. */
final class StatementParser implements Parser {
    /** What newcomers try first. */
    private static final Map<String, String> BARE_WORDS = Map.of("help", "\\?", "quit", "\\q", "exit", "\\q");

    /** The text to run for what was typed. */
    static String meaning(String typed) {
        String text = typed.strip();
        // There must be a way out of a statement that is not finished.
        if (text.endsWith("\n\\q") && !ScriptReader.isComplete(text) && ScriptReader.isComplete(text + ";")) {
            return "\\q";
        }
        return BARE_WORDS.getOrDefault(text.replace(";", "").toLowerCase(Locale.ROOT), typed);
    }

    /** Whether Enter should run the text, and not just start another line. */
    static boolean isReady(String typed) {
        return ScriptReader.isComplete(meaning(typed))
                || ScriptReader.split(typed).isEmpty();
    }

    @Override
    public ParsedLine parse(String text, int cursor, ParseContext context) {
        if (context == ParseContext.ACCEPT_LINE && !isReady(text)) {
            throw new EOFError(-1, -1, "the statement goes on");
        }
        int end = Math.clamp(cursor, 0, text.length());
        return new Word(text, end, text.substring(Completion.wordStart(text, end), end));
    }

    /** A backslash starts a command here. Otherwise the editor would drop it. */
    @Override
    public boolean isEscapeChar(char c) {
        return false;
    }

    private record Word(String line, int cursor, String word) implements CompletingParsedLine {
        @Override
        public int wordCursor() {
            return word.length();
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(word);
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate;
        }

        @Override
        public int rawWordCursor() {
            return word.length();
        }

        @Override
        public int rawWordLength() {
            return word.length();
        }
    }
}
