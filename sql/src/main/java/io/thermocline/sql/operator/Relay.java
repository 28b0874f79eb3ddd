package io.thermocline.sql.operator;

/** An operator that opens and closes with its one input. */
abstract class Relay implements Operator {
    final Operator source;

    Relay(Operator source) {
        this.source = source;
    }

    @Override
    public void open() {
        source.open();
    }

    @Override
    public void close() {
        source.close();
    }
}
