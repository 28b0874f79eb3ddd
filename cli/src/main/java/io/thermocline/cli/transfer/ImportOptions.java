package io.thermocline.cli.transfer;

import io.thermocline.cli.EncodingName;
import io.thermocline.cli.spelling.DateOrder;
import io.thermocline.cli.spelling.DecimalMark;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What a user can say about a file. What is null is found out from the file. */
final class ImportOptions {
    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            converter = EncodingName.class,
            description = "Such as UTF-8 or windows-1252.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            converter = Separator.class,
            description = "One character, or tab.")
    @Nullable
    Character separator;

    @Option(
            names = "--header",
            paramLabel = "LINE",
            converter = LineNumber.class,
            description = "The header's line, or 0 if there is none.")
    @Nullable
    Integer headerLine;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "What comes before a fraction.")
    @Nullable
    DecimalMark decimalMark;

    @Option(names = "--date-order", paramLabel = "dmy|mdy|ymd", description = "How to read a date such as 03/04/2026.")
    @Nullable
    DateOrder dateOrder;

    @Option(names = "--null", paramLabel = "TEXT", description = "Read this as NULL too. May be repeated.")
    List<String> nulls = new ArrayList<>();

    @Option(names = "--ignore", paramLabel = "COLUMN", description = "Leave out a column of the file. May be repeated.")
    List<String> ignored = new ArrayList<>();

    @Option(names = "--no-quotes", description = "Take double quotes as plain text.")
    boolean noQuotes;

    @Option(
            names = "--raw",
            description = "Keep text as it stands: spaces, line ends, and apostrophes before formulas.")
    boolean raw;

    static final class Separator implements ITypeConverter<Character> {
        @Override
        public Character convert(String text) {
            if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
                return '\t';
            } else if (text.length() != 1 || "\"\r\n".contains(text)) {
                throw new TypeConversionException("give tab, or one character that is not a quote or a line end");
            }
            return text.charAt(0);
        }
    }

    static final class LineNumber implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("\\d{1,9}")) {
                throw new TypeConversionException("'" + text + "' is not a line number");
            }
            return Integer.valueOf(text);
        }
    }
}
