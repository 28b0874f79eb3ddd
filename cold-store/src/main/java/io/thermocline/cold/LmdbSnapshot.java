package io.thermocline.cold;

import io.thermocline.io.CachedFile;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The values that one transaction left in LMDB's file, read without LMDB. They stay in place through the two transactions
 * that follow. Safe for many threads.
 */
final class LmdbSnapshot implements AutoCloseable {
    private static final Comparator<Entry> BY_KEY = (one, other) -> Long.compareUnsigned(one.key, other.key);

    /** Where a value is. A large one follows the header of an overflow page. */
    record Entry(long key, int checksum, long position, int length, boolean isLarge) {}

    private record Candidate(LmdbMeta meta, LmdbSurvey survey) {}

    final LmdbMeta meta;
    final List<Entry> entries;

    private final DiskFile file;
    private final @Nullable LmdbSeal seal;
    private final Consumer<DamageException> flaws;

    private LmdbSnapshot(DiskFile file, Candidate chosen, Consumer<DamageException> flaws) {
        this.file = file;
        this.meta = chosen.meta;
        this.entries = chosen.survey.entries;
        this.seal = chosen.survey.seal;
        this.flaws = flaws;
    }

    /** Reads the newest transaction. Should {@code flaws} not throw, it makes do with what is left of either. */
    static LmdbSnapshot read(Path path, Consumer<DamageException> flaws) {
        DiskFile file = CachedFile.openToRead(path);
        try {
            Candidate best = null;
            for (LmdbMeta meta : metas(file, flaws)) {
                LmdbSurvey survey = new LmdbSurvey(file, meta);
                if (best == null) {
                    survey.flaws.forEach(flaws);
                }
                if (survey.seal != null) {
                    return new LmdbSnapshot(file, new Candidate(meta, survey), flaws);
                }
                if (best == null || survey.entries.size() > best.survey.entries.size()) {
                    best = new Candidate(meta, survey);
                }
            }
            if (best == null) {
                throw new DamageException(path, 0, "neither of its meta pages can be read");
            }
            return new LmdbSnapshot(file, best, flaws);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Those that can be read, the newest first. */
    private static List<LmdbMeta> metas(DiskFile file, Consumer<DamageException> flaws) {
        List<LmdbMeta> metas = new ArrayList<>();
        try {
            metas.add(LmdbMeta.read(file, 0));
        } catch (DamageException e) {
            flaws.accept(e);
            return secondAlone(file);
        }
        try {
            metas.add(LmdbMeta.read(file, metas.getFirst().pageBytes()));
        } catch (DamageException e) {
            flaws.accept(e);
        }
        metas.sort(Comparator.comparingLong(LmdbMeta::transactionId).reversed());
        return metas;
    }

    private static List<LmdbMeta> secondAlone(DiskFile file) {
        for (int position = LmdbMeta.MIN_PAGE_BYTES; position <= LmdbMeta.MAX_PAGE_BYTES; position *= 2) {
            try {
                return List.of(LmdbMeta.read(file, position));
            } catch (DamageException notHere) {
                // The machine that wrote it may have larger pages.
            }
        }
        return List.of();
    }

    /** Whether the other meta page leads to the same values. */
    boolean isRepeat() {
        return seal != null && seal.isRepeat();
    }

    @Nullable
    Entry find(long key) {
        int index = Collections.binarySearch(entries, new Entry(key, 0, 0, 0, false), BY_KEY);
        return index < 0 ? null : entries.get(index);
    }

    byte @Nullable [] get(long key) {
        Entry entry = find(key);
        if (entry == null) {
            return null;
        }
        checkHeader(entry);
        byte[] stored = LmdbPage.readBytes(file, entry.position, entry.length).array();
        byte[] value = ControlValue.tryUnseal(key, stored);
        if (value == null || ControlValue.checksumOf(stored) != entry.checksum) {
            throw new DamageException(file.path(), entry.position, ControlKey.describe(key) + " fails its checksum");
        }
        return value;
    }

    /** LMDB frees as many pages as the header of a large value says. */
    void checkHeader(Entry entry) {
        if (entry.isLarge) {
            long position = entry.position - LmdbPage.HEADER_BYTES;
            ByteBuffer header = LmdbPage.readBytes(file, position, LmdbPage.HEADER_BYTES);
            if (!LmdbPage.hasHeader(header, position / meta.pageBytes(), LmdbPage.OVERFLOW)
                    || LmdbPage.overflowPages(header) != LmdbPage.overflowPagesFor(entry.length, meta.pageBytes())) {
                flaws.accept(
                        new DamageException(file.path(), position, ControlKey.describe(entry.key) + " is not there"));
            }
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
