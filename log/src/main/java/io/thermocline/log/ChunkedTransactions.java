package io.thermocline.log;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * What became of the transactions that logged chunks. It takes heap for each such transaction and each cancellation,
 * but none for their changes. A transaction is known by the position of its first chunk.
 */
final class ChunkedTransactions {
    private static final class Fate {
        /**
         * Maps the position of a record to the stream offset from which it cancels. A cancellation replaces the earlier
         * ones that it includes, so the offsets rise with the positions.
         */
        final NavigableMap<Long, Long> cancellations = new TreeMap<>();

        long streamEnd;
    }

    private final Map<Long, Fate> byFirstChunk = new HashMap<>();
    private final Set<Long> winners = new HashSet<>();

    /** Takes note of each record in log order. {@code wins} marks a commit that is to be replayed. */
    void note(long position, RecordHeader record, int changeBytes, boolean wins) throws MalformedRecordException {
        if (record.firstChunk() == RecordHeader.NO_CHUNK) {
            if (!record.isCommit()) {
                Fate fate = new Fate();
                fate.streamEnd = changeBytes;
                byFirstChunk.put(position, fate);
            }
            return;
        }
        Fate fate = byFirstChunk.get(record.firstChunk());
        if (fate == null) {
            if (wins) {
                throw new MalformedRecordException("transaction " + record.transactionId() + " began at log position "
                        + record.firstChunk() + ", which the checkpoint does not cover");
            }
            return;
        }
        if (record.streamOffset() < fate.streamEnd) {
            while (!fate.cancellations.isEmpty()
                    && fate.cancellations.lastEntry().getValue() >= record.streamOffset()) {
                fate.cancellations.pollLastEntry();
            }
            fate.cancellations.put(position, record.streamOffset());
        }
        fate.streamEnd = record.streamOffset() + changeBytes;
        if (wins) {
            winners.add(record.firstChunk());
        }
    }

    /** Once all records are noted, how many leading bytes of a chunk's changes are to be replayed. */
    int survivingBytes(long position, RecordHeader chunk, int changeBytes) {
        long firstChunk = chunk.firstChunk() == RecordHeader.NO_CHUNK ? position : chunk.firstChunk();
        if (!winners.contains(firstChunk)) {
            return 0;
        }
        Map.Entry<Long, Long> cancellation =
                requireNonNull(byFirstChunk.get(firstChunk)).cancellations.higherEntry(position);
        return cancellation == null
                ? changeBytes
                : Math.clamp(cancellation.getValue() - chunk.streamOffset(), 0, changeBytes);
    }
}
