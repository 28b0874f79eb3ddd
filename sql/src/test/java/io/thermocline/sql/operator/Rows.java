package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** A plan of given rows, each a key, a value and a text, that catches every breach of the {@link Operator} protocol. */
final class Rows implements Plan {
    record Row(Long key, Long value, String text) {
        List<Object> columns() {
            return Arrays.asList(key, value, text);
        }
    }

    final List<Row> list;
    final Slot key;
    final Slot value;
    final Slot text;
    final List<Slot> slots;
    int openings;
    int rowsRead;
    int open;

    Rows(List<Row> list, Slot key, Slot value, Slot text) {
        this.list = list;
        this.key = key;
        this.value = value;
        this.text = text;
        this.slots = List.of(key, value, text);
    }

    Stream<Row> stream() {
        return list.stream();
    }

    @Override
    public Operator start(Execution execution) {
        return new Operator() {
            private Iterator<Row> rest;
            private Row current;
            private boolean ended;

            @Override
            public void open() {
                close();
                rest = list.iterator();
                current = null;
                ended = false;
                openings++;
                open++;
            }

            @Override
            public boolean next() {
                if (rest == null || ended) {
                    throw new AssertionError("read while closed, or beyond its end");
                }
                if (current != null
                        && !current.equals(new Row((Long) key.eval(execution), (Long) value.eval(execution), (String)
                                text.eval(execution)))) {
                    throw new AssertionError("its slots were changed");
                }
                execution.checkCancelled();
                ended = !rest.hasNext();
                // An operator that has ended may leave anything in its slots.
                current = ended ? new Row(-1L, -1L, "ended") : rest.next();
                execution.set(slots, current.columns().toArray());
                rowsRead += ended ? 0 : 1;
                return !ended;
            }

            @Override
            public void close() {
                open -= rest == null ? 0 : 1;
                rest = null;
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of();
    }

    @Override
    public List<String> describe() {
        return List.of("Rows");
    }
}
