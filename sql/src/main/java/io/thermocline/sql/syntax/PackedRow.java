package io.thermocline.sql.syntax;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;

/**
 * A row of a long {@code VALUES} list. It keeps only the position of each literal, and reads it from the text again
 * when asked: four bytes in place of about sixty, for statements with a million of them.
 */
final class PackedRow extends AbstractList<Term> implements RandomAccess {
    private final String sql;

    /** The position of a literal, or the complement of an index into {@link #others}. */
    private final int[] places;

    private final List<Term> others;

    PackedRow(String sql, List<Term> row) {
        this.sql = sql;
        places = new int[row.size()];
        List<Term> kept = new ArrayList<>();
        for (int i = 0; i < places.length; i++) {
            Term term = row.get(i);
            if (term instanceof Term.Literal && isSpeltPlainly(term.position())) {
                places[i] = term.position();
            } else {
                places[i] = ~kept.size();
                kept.add(term);
            }
        }
        others = List.copyOf(kept);
    }

    /** False for such as {@code -(-1)}. */
    private boolean isSpeltPlainly(int position) {
        return sql.charAt(position) != '-' || Characters.isDigit(sql.charAt(position + 1));
    }

    @Override
    public Term get(int index) {
        int place = places[index];
        if (place < 0) {
            return others.get(~place);
        }
        boolean negative = sql.charAt(place) == '-';
        Term literal = Literals.of(new Tokenizer(sql, negative ? place + 1 : place).nextToken());
        return negative ? Literals.negate(literal, place) : literal;
    }

    @Override
    public int size() {
        return places.length;
    }
}
