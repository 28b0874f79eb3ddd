package io.thermocline.recovery.check;

import io.thermocline.btree.StoredTree.Subtree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ranges of keys that are lost from each tree. */
public final class Gaps {
    /** Beyond this many in all, a tree's last gap grows to take in its further ones. */
    private static final int MAX_GAPS = 100_000;

    /**
     * The keys from {@code from} up to but not including {@code to}, if there is one.
     *
     * @param level that of the highest page that is lost
     */
    public record Gap(TreeId tree, int level, byte[] from, byte @Nullable [] to) {}

    private final Map<TreeId, List<Gap>> byTree = new LinkedHashMap<>();
    private int count;

    /** A tree's places come in order. */
    void add(TreeId tree, Subtree place) {
        List<Gap> gaps = byTree.computeIfAbsent(tree, _ -> new ArrayList<>());
        if (!gaps.isEmpty() && (count >= MAX_GAPS || Arrays.equals(gaps.getLast().to, place.from()))) {
            Gap last = gaps.removeLast();
            gaps.add(new Gap(tree, Math.max(last.level, place.level()), last.from, place.to()));
        } else {
            gaps.add(new Gap(tree, place.level(), place.from(), place.to()));
            count++;
        }
    }

    Set<TreeId> trees() {
        return byTree.keySet();
    }

    public List<Gap> all() {
        return byTree.values().stream().flatMap(List::stream).toList();
    }

    /** Whether some page of the space that had children is lost. */
    boolean hidesPagesIn(int space) {
        return all().stream().anyMatch(gap -> gap.tree.space() == space && gap.level > 0);
    }
}
