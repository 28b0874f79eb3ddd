package io.thermocline.cold;

import io.thermocline.cold.LmdbPage.Node;
import io.thermocline.cold.LmdbSnapshot.Entry;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskFile;
import io.thermocline.io.Tally;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Walks both trees below one meta page, and tests all that LMDB would trust. It reads no large value but the lists of
 * free pages, so it costs one read for every 300 MiB in the database.
 */
final class LmdbSurvey {
    private static final Comparator<byte[]> AS_NUMBERS = Comparator.comparingLong(LmdbSurvey::number);

    final List<Entry> entries = new ArrayList<>();
    final List<DamageException> flaws = new ArrayList<>();

    /** Set if the entries are exactly those that the transaction left. */
    @Nullable
    LmdbSeal seal;

    private final DiskFile file;
    private final LmdbMeta meta;
    private final long fileBytes;
    private final BitSet claimed = new BitSet();
    private @Nullable LmdbSeal foundSeal;

    LmdbSurvey(DiskFile file, LmdbMeta meta) {
        this.file = file;
        this.meta = meta;
        this.fileBytes = file.size();
        claimed.set(0, LmdbMeta.PAGES);
        new Walk(meta.values(), Arrays::compareUnsigned, this::noteValue).run();
        attempt(this::checkSeal);
        new Walk(meta.free(), AS_NUMBERS, this::noteFreePages).run();
        attempt(this::checkEnd);
    }

    private final class Walk {
        final LmdbMeta.Tree tree;
        final Comparator<byte[]> order;
        final Consumer<Node> action;
        long count;

        Walk(LmdbMeta.Tree tree, Comparator<byte[]> order, Consumer<Node> action) {
            this.tree = tree;
            this.order = order;
            this.action = action;
        }

        void run() {
            boolean isEmpty = tree.root() == LmdbMeta.Tree.NO_ROOT;
            if (!isEmpty) {
                attempt(() -> visit(tree.root(), metaPosition(), tree.depth(), null, null));
            }
            if (flaws.isEmpty() && (count != tree.entries() || isEmpty != (tree.depth() == 0))) {
                flaws.add(meta.damage(file, "it does not describe the tree that it points to"));
            }
        }

        void visit(long page, long referrer, int depth, byte @Nullable [] from, byte @Nullable [] to) {
            claim(page, 1, referrer);
            long position = page * meta.pageBytes();
            List<Node> nodes = LmdbPage.read(file, meta.pageBytes(), page, depth > 1 ? LmdbPage.BRANCH : LmdbPage.LEAF);
            // A branch's first key counts for nothing.
            requireOrder(nodes.subList(depth > 1 ? 1 : 0, nodes.size()), from, to, position);
            for (int i = 0; i < nodes.size(); i++) {
                Node node = nodes.get(i);
                byte[] lower = i == 0 ? from : node.key();
                byte[] upper = i + 1 == nodes.size() ? to : nodes.get(i + 1).key();
                attempt(() -> {
                    if (depth > 1) {
                        visit(node.page(), position, depth - 1, lower, upper);
                    } else {
                        take(node, position);
                    }
                });
            }
        }

        void take(Node node, long referrer) {
            count++;
            if (node.page() != 0) {
                claim(node.page(), LmdbPage.overflowPagesFor(node.length(), meta.pageBytes()), referrer);
            }
            if (node.position() + node.length() > fileBytes) {
                throw new DamageException(file.path(), fileBytes, "the file is cut short");
            }
            action.accept(node);
        }

        void requireOrder(List<Node> nodes, byte @Nullable [] from, byte @Nullable [] to, long position) {
            for (int i = 0; i < nodes.size(); i++) {
                byte[] key = nodes.get(i).key();
                boolean follows = i > 0
                        ? order.compare(nodes.get(i - 1).key(), key) < 0
                        : from == null || order.compare(from, key) <= 0;
                if (!follows || (to != null && order.compare(key, to) >= 0)) {
                    throw new DamageException(file.path(), position, "the page's keys are out of order");
                }
            }
        }
    }

    /** A key of the free tree, or a number that no transaction has if it is none. */
    private static long number(byte[] key) {
        return key.length == Long.BYTES
                ? ByteBuffer.wrap(key).order(ByteOrder.nativeOrder()).getLong()
                : Long.MIN_VALUE;
    }

    private void noteValue(Node node) {
        if (Arrays.equals(node.key(), LmdbSeal.ownKey()) && node.length() == LmdbSeal.BYTES) {
            foundSeal = LmdbSeal.decode(
                    LmdbPage.readBytes(file, node.position(), node.length()).array());
        } else if (node.key().length == LmdbSeal.KEY_BYTES) {
            ByteBuffer key = ByteBuffer.wrap(node.key());
            entries.add(new Entry(key.getLong(), key.getInt(), node.position(), node.length(), node.page() != 0));
        } else {
            throw new DamageException(file.path(), node.position(), "this value's key is not one of ours");
        }
    }

    private void checkSeal() {
        Tally tally = new Tally();
        entries.forEach(entry -> LmdbSeal.add(tally, entry.key(), entry.checksum()));
        if (foundSeal != null && foundSeal.sum() == tally.sum()) {
            seal = foundSeal;
        }
        if (flaws.isEmpty() && seal == null) {
            throw meta.damage(file, "the keys in its tree fail their checksum");
        }
        if (seal != null
                && (seal.transactionId() != meta.transactionId()
                        || meta.transactionId() % LmdbMeta.PAGES != meta.index())) {
            long sealed = seal.transactionId();
            seal = null;
            throw meta.damage(file, "it is of transaction " + meta.transactionId() + ", and its tree of " + sealed);
        }
    }

    /** The key is a transaction's id. The value is a count, and that many page numbers in descending order. */
    private void noteFreePages(Node node) {
        long freedBy = number(node.key());
        ByteBuffer list = LmdbPage.readBytes(file, node.position(), node.length());
        long count = list.remaining() < Long.BYTES ? -1 : list.getLong();
        if (freedBy < 1 || freedBy > meta.transactionId() || count < 0 || count > list.remaining() / Long.BYTES) {
            throw new DamageException(file.path(), node.position(), "this is not a list of free pages");
        }
        if (node.page() != 0) {
            claimSpareOverflow(node);
        }
        for (long previous = Long.MAX_VALUE; count > 0; count--) {
            long page = list.getLong();
            if (page >= previous) {
                throw new DamageException(file.path(), node.position(), "the free pages are out of order");
            }
            claim(page, 1, node.position());
            previous = page;
        }
    }

    /** A list that shrank while it was being written keeps its pages. */
    private void claimSpareOverflow(Node node) {
        long position = node.position() - LmdbPage.HEADER_BYTES;
        ByteBuffer header = LmdbPage.readBytes(file, position, LmdbPage.HEADER_BYTES);
        int needed = LmdbPage.overflowPagesFor(node.length(), meta.pageBytes());
        if (!LmdbPage.hasHeader(header, node.page(), LmdbPage.OVERFLOW) || LmdbPage.overflowPages(header) < needed) {
            throw new DamageException(file.path(), position, "this is not the first page of a large value");
        }
        claim(node.page() + needed, LmdbPage.overflowPages(header) - needed, position);
    }

    /** A page that nobody claims is merely wasted. But LMDB would append after one that lies far beyond the file. */
    private void checkEnd() {
        if (flaws.isEmpty() && claimed.nextClearBit((int) (fileBytes / meta.pageBytes())) <= meta.lastPage()) {
            throw meta.damage(file, "it counts pages that the file does not have");
        }
    }

    private void claim(long first, int count, long referrer) {
        if (count > 0
                && (first < 0
                        || first > meta.lastPage() + 1 - count
                        || !claimed.get((int) first, (int) first + count).isEmpty())) {
            throw new DamageException(
                    file.path(), referrer, "it refers to page " + first + ", which is out of range or has another use");
        }
        claimed.set((int) first, (int) first + count);
    }

    private long metaPosition() {
        return (long) meta.index() * meta.pageBytes();
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (DamageException e) {
            flaws.add(e);
        }
    }
}
