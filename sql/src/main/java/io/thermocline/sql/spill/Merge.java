package io.thermocline.sql.spill;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Sorted tapes read as one. Of equal entries, those of the earlier tape come first. */
final class Merge implements Entries {
    private record Head(int tape, Entries rest, Entry entry) {}

    private final Comparator<Head> order;
    private final PriorityQueue<Head> waiting;
    private @Nullable Head current;

    Merge(List<Tape> tapes, Comparator<Entry> entryOrder) {
        this.order = (a, b) -> {
            int comparison = entryOrder.compare(a.entry(), b.entry());
            return comparison != 0 ? comparison : a.tape() - b.tape();
        };
        this.waiting = new PriorityQueue<>(order);
        for (int i = 0; i < tapes.size(); i++) {
            Tape.Reader reader = tapes.get(i).reader();
            // A reader has one entry, which it moves along, so its head need not be made again.
            Entry entry = reader.next();
            if (entry != null) {
                waiting.add(new Head(i, reader, entry));
            }
        }
    }

    @Override
    public @Nullable Entry next() {
        if (current == null || current.rest().next() == null) {
            current = waiting.poll();
        } else if (!waiting.isEmpty() && order.compare(waiting.element(), current) < 0) {
            waiting.add(current);
            current = waiting.poll();
        }
        return current == null ? null : current.entry();
    }
}
