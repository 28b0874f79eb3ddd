package io.thermocline.sql.spill;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.KeyCodec;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StructuresTest {
    private record Pair(String key, int number) {
        Entry entry() {
            ByteWriter out = new ByteWriter();
            KeyCodec.write(out, SqlType.TEXT, key, false, false);
            int keyBytes = out.length();
            out.writeString(key);
            out.writeVarint(number);
            return new Entry().view(out, keyBytes);
        }

        static List<Pair> readAll(Entries entries) {
            List<Pair> pairs = new ArrayList<>();
            entries.forEach(entry -> {
                ByteReader in = entry.value();
                pairs.add(new Pair(in.readString(), (int) in.readVarint()));
            });
            return pairs;
        }
    }

    static Stream<SpillRig> rigs() {
        return Stream.of(SpillRig.ample(), SpillRig.cramped(), new SpillRig(128 << 10, 16));
    }

    /** Keys that repeat, share long beginnings, use all of a byte's range, and now and then exceed a block. */
    private static List<Pair> pairs(long seed, int count) {
        Random random = new Random(seed);
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String start = random.nextInt(500) == 0 ? "x".repeat(70_000) : "ab".repeat(random.nextInt(12));
            pairs.add(new Pair(start + (random.nextBoolean() ? "é" : "") + random.nextInt(1 + count / 50), i));
        }
        return pairs;
    }

    @ParameterizedTest
    @MethodSource("rigs")
    void aSorterIsStableAndKeepsAsManyAsAsked(SpillRig rig) {
        Sorter sorter = new Sorter(rig.workspace());
        for (int count : new int[] {0, 1, 40, 4000}) {
            for (int limit : new int[] {1, 30, 900, Integer.MAX_VALUE}) {
                List<Pair> pairs = pairs(count + limit, count);
                sorter.keepOnly(limit);
                pairs.stream().map(Pair::entry).filter(sorter::wants).forEach(sorter::add);

                assertThat(Pair.readAll(sorter.sorted()).stream().limit(limit).toList())
                        .isEqualTo(pairs.stream()
                                .sorted(Comparator.comparing(Pair::key))
                                .limit(limit)
                                .toList());
                sorter.clear();
                rig.assertNothingLeft();
            }
        }
    }

    @Test
    void keysThatEachOutgrowTheLastDoNotOverflowTheStack() {
        List<Pair> pairs = IntStream.range(0, 2500)
                .mapToObj(i -> new Pair("aaaa".repeat(i), i))
                .toList();
        Sorter sorter = new Sorter(SpillRig.ample().workspace());
        pairs.reversed().forEach(pair -> sorter.add(pair.entry()));

        assertThat(Pair.readAll(sorter.sorted())).isEqualTo(pairs);
    }

    @Test
    void theFirstFewOfManyNeedNoFile() {
        SpillRig rig = new SpillRig(0, 16);
        Sorter sorter = new Sorter(rig.workspace());
        sorter.keepOnly(3);
        for (int i = 20_000; i >= 10_000; i--) {
            sorter.add(new Pair("" + i, i).entry());
        }

        assertThat(Pair.readAll(sorter.sorted())).extracting(Pair::number).containsExactly(10_000, 10_001, 10_002);
        assertThat(rig.blocksWritten()).isZero();
    }

    @ParameterizedTest
    @MethodSource("rigs")
    void aLookupTableFindsWhatAMapOfListsDoes(SpillRig rig) {
        LookupTable table = new LookupTable(rig.workspace());
        Map<String, List<Pair>> model = new HashMap<>();
        for (Pair pair : pairs(1, 4000)) {
            List<Pair> same = model.computeIfAbsent(pair.key(), _ -> new ArrayList<>());
            assertThat(Pair.readAll(table.find(pair.entry()))).isEqualTo(same);
            table.add(pair.entry());
            same.add(pair);
        }
        table.compact();

        model.forEach((key, same) ->
                assertThat(Pair.readAll(table.find(new Pair(key, 0).entry()))).isEqualTo(same));
        table.clear();
        rig.assertNothingLeft();
    }

    @Test
    void aRunWithMoreFencesThanItKeepsStillFindsEveryKey() {
        LookupTable table = new LookupTable(new SpillRig(1 << 20, 16).workspace());
        List<Pair> pairs = IntStream.range(0, 20_000)
                .mapToObj(i -> new Pair("k".repeat(130) + i, i))
                .toList();
        pairs.forEach(pair -> table.add(pair.entry()));
        table.compact();

        assertThat(pairs)
                .allMatch(pair -> Pair.readAll(table.find(pair.entry())).equals(List.of(pair)));
    }

    @ParameterizedTest
    @MethodSource("rigs")
    void aRowTapeIsReadBehindItsWriterAndAtRandom(SpillRig rig) {
        Random random = new Random(2);
        List<SqlType> types = new ArrayList<>(Collections.nCopies(9, SqlType.BIGINT));
        types.add(SqlType.TEXT);
        List<Object[]> model = new ArrayList<>();
        Object[] row = new Object[types.size()];
        try (RowTape tape = new RowTape(rig.spill, types)) {
            RowTape.Reader reader = tape.reader();
            int read = 0;
            for (Pair pair : pairs(2, 2000)) {
                Arrays.setAll(row, _ -> random.nextInt(4) == 0 ? null : random.nextLong());
                row[9] = pair.key();
                tape.add(row);
                model.add(row.clone());
                int any = random.nextInt(model.size());
                assertThat(tape.reader().get(any)).isEqualTo(model.get(any));
                if (random.nextInt(100) == 0) {
                    while (reader.next(row)) {
                        assertThat(row).isEqualTo(model.get(read++));
                    }
                    assertThat(tape.size()).isEqualTo(read);
                }
            }
        }
        rig.assertNothingLeft();
    }
}
