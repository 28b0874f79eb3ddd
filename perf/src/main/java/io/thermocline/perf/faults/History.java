package io.thermocline.perf.faults;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The states that a database has gone through, and which of them it may come back in. */
final class History {
    /** A state that is not {@code certain} may have been lost in a crash, for all that can be seen. */
    private record Entry(Instant time, Model model, boolean certain) {}

    private final List<Entry> entries = new ArrayList<>();

    /** What commits that have failed would have made of it, if they are in the log after all. */
    private final List<Entry> doubtful = new ArrayList<>();

    private int durable;

    History(Instant time, Model first) {
        entries.add(new Entry(time, first, true));
    }

    Model current() {
        return entries.getLast().model;
    }

    void committed(Instant time, Model model, boolean synced) {
        // A commit that has changed nothing lasting need not wait for those before it.
        boolean vouches = synced && !model.afterRestart().equals(current().afterRestart());
        entries.add(new Entry(time, model, true));
        if (vouches) {
            allIsDurable();
            doubtful.clear();
        }
    }

    void inDoubt(Instant time, Model model) {
        doubtful.add(new Entry(time, model, true));
    }

    void allIsDurable() {
        durable = entries.size() - 1;
    }

    /** Goes on from what a restart has found, which must be the last durable state or a later one. */
    void restarted(Instant time, Model found) {
        int[] matches = matches(found, durable).toArray();
        if (matches.length == 0) {
            entries.add(doubtful.stream()
                    .filter(entry -> entry.model.afterRestart().equals(found))
                    .findFirst()
                    .orElseThrow(() -> violation(found)));
        } else {
            entries.subList(matches[matches.length - 1] + 1, entries.size()).clear();
            entries.subList(matches[0] + 1, entries.size())
                    .replaceAll(entry -> new Entry(entry.time, entry.model, false));
        }
        entries.add(new Entry(time, found, true));
        doubtful.clear();
        allIsDurable();
    }

    /** Fails unless a restart may find this. If the end of the log is gone, any earlier state will do. */
    void requirePossible(Model found, boolean lacksEndOfLog) {
        if (matches(found, lacksEndOfLog ? 0 : durable).findAny().isEmpty()
                && doubtful.stream()
                        .noneMatch(entry -> entry.model.afterRestart().equals(found))) {
            throw violation(found);
        }
    }

    private IntStream matches(Model found, int from) {
        return IntStream.range(from, entries.size())
                .filter(i -> entries.get(i).model.afterRestart().equals(found));
    }

    private Violation violation(Model found) {
        return new Violation("it holds none of the " + (entries.size() - durable + doubtful.size())
                + " possible states. Against the last durable one, "
                + entries.get(durable).model.afterRestart().firstDifference(found) + ". Against the latest, "
                + current().afterRestart().firstDifference(found));
    }

    /** What a restore to a time must give, if that is known. */
    Optional<Model> at(Instant time) {
        return entries.reversed().stream()
                .filter(entry -> !entry.time.isAfter(time))
                .findFirst()
                .filter(Entry::certain)
                .map(entry -> entry.model.afterRestart());
    }
}
