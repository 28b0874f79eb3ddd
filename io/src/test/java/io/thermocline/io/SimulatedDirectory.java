package io.thermocline.io;

import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/** The entries of a simulated directory: those that lookups see, and those that are certain to survive power loss. */
final class SimulatedDirectory implements SimulatedNode {
    final Map<String, SimulatedNode> entries = new TreeMap<>();
    private final Map<String, SimulatedNode> durable = new TreeMap<>();

    /** What lies at a path below this directory, or null. */
    SimulatedNode find(Path path) {
        SimulatedNode node = this;
        for (Path name : path.normalize()) {
            node = node instanceof SimulatedDirectory directory ? directory.entries.get(name.toString()) : null;
        }
        return node;
    }

    void forEachFile(Path here, BiConsumer<Path, SimulatedFile> action) {
        entries.forEach((name, node) -> {
            switch (node) {
                case SimulatedFile file -> action.accept(here.resolve(name), file);
                case SimulatedDirectory directory -> directory.forEachFile(here.resolve(name), action);
            }
        });
    }

    void sync() {
        durable.clear();
        durable.putAll(entries);
    }

    void putDurably(String name, SimulatedNode node) {
        entries.put(name, node);
        durable.put(name, node);
    }

    void removeDurably(String name) {
        entries.remove(name);
        durable.remove(name);
    }

    @Override
    public SimulatedDirectory copy() {
        SimulatedDirectory copy = new SimulatedDirectory();
        entries.forEach((name, node) -> copy.putDurably(name, node.copy()));
        return copy;
    }

    /** Each name has its old meaning or its new one. So an unsynced rename may leave both names, or neither. */
    @Override
    public SimulatedDirectory afterPowerLoss(Random random) {
        SimulatedDirectory survivor = new SimulatedDirectory();
        Set<String> names = new TreeSet<>(entries.keySet());
        names.addAll(durable.keySet());
        for (String name : names) {
            SimulatedNode node = (random.nextBoolean() ? entries : durable).get(name);
            if (node != null) {
                survivor.putDurably(name, node.afterPowerLoss(random));
            }
        }
        return survivor;
    }
}
