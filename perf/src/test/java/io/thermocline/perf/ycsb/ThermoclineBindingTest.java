package io.thermocline.perf.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.Database;
import io.thermocline.Durability;
import io.thermocline.Options;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Vector;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import site.ycsb.ByteIterator;
import site.ycsb.Status;
import site.ycsb.StringByteIterator;

class ThermoclineBindingTest {
    private static final String TABLE = ThermoclineBinding.TABLE;

    private Database database;
    private ThermoclineBinding binding;

    @BeforeEach
    void open(@TempDir Path directory) {
        database = Database.open(directory, Options.defaults().withMemory("8M").withDurability(Durability.ASYNC));
        database.createTable(TABLE);
        binding = new ThermoclineBinding(database);
    }

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void anUpdateKeepsTheOtherFields() {
        binding.insert(TABLE, "k", fields(Map.of("a", "1", "b", "2")));
        assertThat(binding.update(TABLE, "k", fields(Map.of("b", "three")))).isEqualTo(Status.OK);
        assertThat(read("k", null)).isEqualTo(Map.of("a", "1", "b", "three"));
        assertThat(read("k", Set.of("a"))).isEqualTo(Map.of("a", "1"));
    }

    @Test
    void concurrentUpdatesOfDifferentFieldsAllSurvive() {
        binding.insert(TABLE, "k", fields(Map.of()));
        IntStream.range(0, 200).parallel().forEach(i -> binding.update(TABLE, "k", fields(Map.of("f" + i, "x"))));
        assertThat(read("k", null)).hasSize(200);
    }

    @Test
    @SuppressWarnings("JdkObsolete") // YCSB's signature.
    void aScanReturnsTheNextRecordsInOrder() {
        List.of("d", "a", "c", "b").forEach(key -> binding.insert(TABLE, key, fields(Map.of("name", key))));
        var result = new Vector<HashMap<String, ByteIterator>>();
        assertThat(binding.scan(TABLE, "b", 2, null, result)).isEqualTo(Status.OK);
        assertThat(result).map(record -> record.get("name").toString()).containsExactly("b", "c");
    }

    @Test
    void aDeletedRecordIsNotFound() {
        binding.insert(TABLE, "k", fields(Map.of("a", "1")));
        assertThat(binding.delete(TABLE, "k")).isEqualTo(Status.OK);
        assertThat(binding.read(TABLE, "k", null, new HashMap<>())).isEqualTo(Status.NOT_FOUND);
        assertThat(binding.update(TABLE, "k", fields(Map.of("a", "2")))).isEqualTo(Status.NOT_FOUND);
        assertThat(binding.delete(TABLE, "k")).isEqualTo(Status.NOT_FOUND);
    }

    private Map<String, String> read(String key, Set<String> names) {
        Map<String, ByteIterator> result = new HashMap<>();
        assertThat(binding.read(TABLE, key, names, result)).isEqualTo(Status.OK);
        return StringByteIterator.getStringMap(result);
    }

    private static Map<String, ByteIterator> fields(Map<String, String> fields) {
        return StringByteIterator.getByteIteratorMap(fields);
    }
}
