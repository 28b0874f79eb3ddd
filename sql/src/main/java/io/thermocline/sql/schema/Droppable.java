package io.thermocline.sql.schema;

/** Something that can be dropped: a whole definition, or a piece of a table. */
public sealed interface Droppable {
    /** The definition that goes, or that loses a piece. */
    Definition holder();

    /** What tells it from the other pieces of its holder. */
    String piece();

    record Whole(Definition holder) implements Droppable {
        @Override
        public String piece() {
            return "";
        }
    }

    record Column(TableDef holder, ColumnDef column) implements Droppable {
        @Override
        public String piece() {
            return "column " + column.name();
        }
    }

    record Default(TableDef holder, ColumnDef column) implements Droppable {
        @Override
        public String piece() {
            return "default value for column " + column.name();
        }
    }

    record Index(TableDef holder, IndexDef index) implements Droppable {
        @Override
        public String piece() {
            return (index.isConstraint() ? "constraint " : "index ") + index.name();
        }
    }

    record Check(TableDef holder, CheckDef check) implements Droppable {
        @Override
        public String piece() {
            return "constraint " + check.name();
        }
    }

    record ForeignKey(TableDef holder, ForeignKeyDef key) implements Droppable {
        @Override
        public String piece() {
            return "constraint " + key.name();
        }
    }
}
