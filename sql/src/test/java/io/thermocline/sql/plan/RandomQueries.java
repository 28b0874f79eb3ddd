package io.thermocline.sql.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Makes up tables and queries that give the planner much to get wrong. Every query has one right list of rows. */
final class RandomQueries {
    private static final int[] TABLE_ROWS = {0, 7, 30, 90};
    private static final List<String> COLUMNS = List.of("id", "a", "b", "c");
    private static final List<String> TESTS = List.of("=", "=", "=", "<", "<=", ">", ">=", "<>");

    private final Random random;
    private int aliases;

    RandomQueries(long seed) {
        this.random = new Random(seed);
    }

    List<String> tables() {
        List<String> statements = new ArrayList<>();
        for (int t = 0; t < TABLE_ROWS.length; t++) {
            statements.add("CREATE TABLE t" + t + " (id int NOT NULL, a smallint, b bigint, c int, s text)");
            for (int id = 0; id < TABLE_ROWS[t]; id++) {
                statements.add("INSERT INTO t%d VALUES (%d, %s, %s, %s, %s)"
                        .formatted(t, id, orNull(number(5)), orNull(number(12)), orNull(number(40)), orNull(text(""))));
            }
        }
        return statements;
    }

    List<String> indexes() {
        List<String> statements = new ArrayList<>();
        for (int t = 0; t < TABLE_ROWS.length; t++) {
            statements.add("ALTER TABLE t" + t + " ADD PRIMARY KEY (id)");
            for (String columns : List.of("a, b DESC", "b NULLS FIRST", "c DESC NULLS LAST, a", "s")) {
                statements.add("CREATE INDEX ON t" + t + " (" + columns + ")");
            }
        }
        return statements;
    }

    String query() {
        aliases = 0;
        return select(2, List.of()) + order(true);
    }

    /** The columns are always id, a, b, c and s. */
    private String select(int depth, List<String> outer) {
        List<String> own = new ArrayList<>();
        String from = from(depth, own, outer);
        List<String> all = Stream.concat(own.stream(), outer.stream()).toList();
        String where = chance(80) ? " WHERE " + condition(depth, 2, own, all) : "";
        String table = pick(own);
        if (chance(20)) {
            String key = column(own);
            return "SELECT count(*) AS id, %s AS a, min(%s) AS b, max(%s) AS c, max(%s.s) AS s FROM %s%s GROUP BY %1$s"
                    .formatted(key, column(own), column(own), table, from, where);
        }
        if (chance(8)) {
            return "SELECT min(%s) AS id, max(%s) AS a, min(%s) AS b, max(%s) AS c, min(%s.s) AS s FROM %s%s"
                    .formatted(column(own), column(own), column(own), column(own), table, from, where);
        }
        String last = chance(12)
                ? "rank() OVER (PARTITION BY " + table + ".a ORDER BY " + column(own) + ")"
                : chance(20) ? value(all) : pick(own) + ".c";
        return "SELECT %s%s.id AS id, %2$s.a AS a, %s.b AS b, %s AS c, %2$s.s AS s FROM %s%s"
                .formatted(chance(15) ? "DISTINCT " : "", table, pick(own), last, from, where);
    }

    private String order(boolean always) {
        List<String> keys = new ArrayList<>(List.of("id", "a", "b", "c", "s"));
        Collections.shuffle(keys, random);
        keys.replaceAll(key -> key + pick(List.of("", "", " DESC", " NULLS FIRST", " DESC NULLS LAST")));
        return " ORDER BY " + String.join(", ", keys) + (always && chance(60) ? "" : " LIMIT " + number(20));
    }

    private String from(int depth, List<String> own, List<String> outer) {
        StringBuilder from = new StringBuilder(item(depth, own, outer));
        for (int joins = random.nextInt(depth + 1); joins > 0; joins--) {
            String kind = pick(List.of("", "", "LEFT ", "LEFT ", "RIGHT ", "FULL "));
            List<String> left = List.copyOf(own);
            boolean lateral = (kind.isEmpty() || kind.equals("LEFT ")) && depth > 0 && chance(15);
            String item = lateral ? "LATERAL " + derived(depth, own, left) : item(depth, own, outer);
            from.append(" %sJOIN %s ON %s = %s".formatted(kind, item, column(left), column(List.of(own.getLast()))));
            if (chance(40)) {
                from.append(" AND ").append(condition(0, 1, own, own));
            }
        }
        return from.toString();
    }

    private String item(int depth, List<String> own, List<String> outer) {
        if (depth > 0 && chance(25)) {
            return derived(depth, own, outer);
        }
        own.add("x" + aliases++);
        return "t" + (chance(3) ? 0 : 1 + random.nextInt(TABLE_ROWS.length - 1)) + " " + own.getLast();
    }

    private String derived(int depth, List<String> own, List<String> outer) {
        String query = select(depth - 1, outer);
        if (chance(25)) {
            query += pick(List.of(" UNION ALL ", " UNION ALL ", " UNION ", " EXCEPT ")) + select(0, outer);
        } else if (chance(15)) {
            query = "WITH w AS (" + query + ") SELECT * FROM w" + (chance(50) ? "" : " UNION ALL SELECT * FROM w");
        }
        own.add("x" + aliases++);
        return "(" + query + (chance(20) ? order(false) : "") + ") " + own.getLast();
    }

    private String condition(int depth, int height, List<String> own, List<String> all) {
        if (height > 0 && chance(45)) {
            return "%s(%s %s %s)"
                    .formatted(
                            chance(10) ? "NOT " : "",
                            condition(depth, height - 1, own, all),
                            chance(60) ? "AND" : "OR",
                            condition(depth, height - 1, own, all));
        }
        String column = column(own);
        return switch (random.nextInt(depth > 0 ? 12 : 9)) {
            case 0 -> column + pick(List.of(" IS NULL", " IS NOT NULL"));
            case 1 -> column + " IN (" + number(12) + ", " + number(5) + ", " + orNull(number(40)) + ")";
            case 2 -> column + " BETWEEN " + number(6) + " AND " + number(30);
            case 3 -> pick(own) + ".s LIKE " + text("%");
            case 4 -> "(%s, %s) %s (%s, %s)".formatted(column, column(own), pick(TESTS), number(6), number(12));
            case 5 -> column + " " + pick(TESTS) + " " + number(12) + pick(List.of(".0", ".4", ".5", "e20"));
            case 6, 7, 8 -> column + " " + pick(TESTS) + " " + value(all);
            case 9 -> (chance(30) ? "NOT " : "") + "EXISTS (" + select(depth - 1, all) + ")";
            case 10 -> column + (chance(20) ? " NOT" : "") + " IN " + oneColumn("", depth, all);
            default -> column + " " + pick(TESTS) + " " + oneColumn("max", depth, all);
        };
    }

    private String oneColumn(String aggregate, int depth, List<String> outer) {
        return "(SELECT %s(y.%s) FROM (%s) y)"
                .formatted(aggregate, pick(COLUMNS), select(depth - 1, chance(50) ? outer : List.of()));
    }

    private String value(List<String> tables) {
        return switch (random.nextInt(6)) {
            case 0, 1 -> number(12);
            case 2 -> "coalesce(" + column(tables) + ", 3)";
            case 3 -> column(tables) + " + 1";
            default -> column(tables);
        };
    }

    private String column(List<String> tables) {
        return pick(tables) + "." + pick(COLUMNS);
    }

    private String number(int bound) {
        return Integer.toString(random.nextInt(bound));
    }

    private String text(String end) {
        return "'" + pick(List.of("a", "ab", "b", "ba", "é")) + pick(List.of("", "", "_", "z")) + end + "'";
    }

    private String orNull(String value) {
        return chance(12) ? "NULL" : value;
    }

    private boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
