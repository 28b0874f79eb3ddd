package io.thermocline.sql.logic;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the records of a sqllogictest file that apply to PostgreSQL. Empty lines part them. */
final class RecordReader {
    private static final String DIALECT = "postgresql";

    private RecordReader() {}

    static List<LogicRecord> read(String text) {
        List<String> lines = text.lines().toList();
        List<LogicRecord> records = new ArrayList<>();
        boolean applies = true;
        int next = 0;
        while (next < lines.size()) {
            String line = lines.get(next++);
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            }
            List<String> words = List.of(line.split("\\s+"));
            String kind = words.getFirst();
            if (kind.equals("skipif") || kind.equals("onlyif")) {
                applies &= words.get(1).equals(DIALECT) == kind.equals("onlyif");
                continue;
            }
            int start = next;
            while (next < lines.size() && !lines.get(next).isEmpty()) {
                next++;
            }
            List<String> body = lines.subList(start, next);
            if (applies) {
                switch (kind) {
                    case "statement" ->
                        records.add(new LogicRecord.Statement(
                                start, String.join("\n", body), words.get(1).equals("ok")));
                    case "query" -> records.add(query(start, words, body));
                    case "halt" -> next = lines.size();
                    // Whether a result is hashed shows in the result itself.
                    case "hash-threshold" -> {}
                    default -> throw new IllegalArgumentException("line " + start + " begins no known record: " + line);
                }
            }
            applies = true;
        }
        return records;
    }

    private static LogicRecord query(int line, List<String> words, List<String> body) {
        int divider = body.indexOf("----");
        return new LogicRecord.Query(
                line,
                String.join("\n", divider < 0 ? body : body.subList(0, divider)),
                words.get(1),
                words.size() > 2
                        ? LogicRecord.Sort.valueOf(words.get(2).toUpperCase(Locale.ROOT))
                        : LogicRecord.Sort.NOSORT,
                words.size() > 3 ? words.get(3) : null,
                divider < 0 ? List.of() : body.subList(divider + 1, body.size()));
    }
}
