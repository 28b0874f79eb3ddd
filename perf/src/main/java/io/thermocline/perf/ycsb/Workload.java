package io.thermocline.perf.ycsb;

import java.util.Map;
import java.util.TreeMap;

/** YCSB's core workloads, as its own property files define them, and the loading that comes before them. */
public enum Workload {
    LOAD("inserts", "zipfian", Map.of()),
    A("50% updates", "zipfian", Map.of("readproportion", "0.5", "updateproportion", "0.5")),
    B("5% updates", "zipfian", Map.of("readproportion", "0.95", "updateproportion", "0.05")),
    C("reads only", "zipfian", Map.of("readproportion", "1")),
    D("read latest", "latest", Map.of("readproportion", "0.95", "insertproportion", "0.05")),
    E("short scans", "zipfian", Map.of("scanproportion", "0.95", "insertproportion", "0.05", "maxscanlength", "100")),
    F("read-modify-write", "zipfian", Map.of("readproportion", "0.5", "readmodifywriteproportion", "0.5"));

    static final int FIELDS = 10;
    static final int FIELD_BYTES = 100;

    final String description;
    private final String distribution;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private final Map<String, String> mix;

    Workload(String description, String distribution, Map<String, String> mix) {
        this.description = description;
        this.distribution = distribution;
        this.mix = mix;
    }

    Map<String, String> properties() {
        Map<String, String> properties = new TreeMap<>();
        properties.put("workload", "site.ycsb.workloads.CoreWorkload");
        properties.put("fieldcount", Integer.toString(FIELDS));
        properties.put("fieldlength", Integer.toString(FIELD_BYTES));
        properties.put("requestdistribution", distribution);
        // On in every run: a write without it would store random bytes, which a later check would reject.
        properties.put("dataintegrity", "true");
        // The client's defaults for these two are not zero.
        properties.put("readproportion", "0");
        properties.put("updateproportion", "0");
        properties.putAll(mix);
        return properties;
    }
}
