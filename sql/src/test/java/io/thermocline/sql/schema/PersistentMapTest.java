package io.thermocline.sql.schema;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class PersistentMapTest {
    @Test
    void everyVersionGoesOnAgreeingWithTheTreeMapOfItsTime() {
        Random random = new Random(1);
        TreeMap<Integer, Integer> model = new TreeMap<>();
        PersistentMap<Integer, Integer> map = new PersistentMap<>();
        Map<PersistentMap<Integer, Integer>, List<Integer>> versions = new HashMap<>();
        for (int step = 0; step < 5000; step++) {
            int key = random.nextInt(300);
            Integer value = random.nextInt(3) == 0 ? null : step;
            model.compute(key, (_, _) -> value);
            map = map.with(key, value);
            int probe = random.nextInt(300);
            assertThat(map.get(probe)).isEqualTo(model.get(probe));
            if (step % 50 == 0) {
                assertThat(map.valuesWhere(other -> Integer.compare(other / 30, probe / 30)))
                        .containsExactlyElementsOf(model.subMap(probe / 30 * 30, probe / 30 * 30 + 30)
                                .values());
                versions.put(map, List.copyOf(model.values()));
            }
        }
        versions.forEach((version, values) -> assertThat(version.values()).isEqualTo(values));
    }

    @Test
    void ascendingKeysDoNotMakeItDeep() {
        PersistentMap<Integer, Integer> map = new PersistentMap<>();
        for (int key = 0; key < 100_000; key++) {
            map = map.with(key, key);
        }
        assertThat(map.values()).hasSize(100_000).isSorted();
    }
}
