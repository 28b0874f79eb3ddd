package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.cold.Placement.Folder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The placements on record. They are one value of the control store, committed apart from checkpoints, because a restart
 * needs them before it can read any catalog.
 *
 * <pre>
 * placement  short space | byte availability | byte compressed | short count, folders
 * folder     short id | text path | long token | short made levels | byte leaving
 * </pre>
 *
 * Numbers and text are as {@link DataOutputStream} writes them.
 */
final class Placements {
    private final ControlStore control;
    private final Path pages;
    private final ReentrantLock saveLock = new ReentrantLock();
    private volatile Map<Integer, Placement> bySpace;

    Placements(ControlStore control, Path pages) {
        this.control = control;
        this.pages = pages;
        byte[] stored = control.get(ControlKey.PLACEMENTS);
        this.bySpace = stored == null ? Map.of() : decode(stored);
    }

    /** The spaces that have a placement on record. */
    Set<Integer> spaces() {
        return Set.copyOf(bySpace.keySet());
    }

    Placement of(int space) {
        return bySpace.getOrDefault(space, Placement.DEFAULT);
    }

    Path home() {
        return requireNonNull(pages.getParent());
    }

    Path directory(int space, Folder folder) {
        return folder.isStandard() ? pages.resolve(Integer.toString(space)) : home().resolve(folder.path());
    }

    /** The inverse of {@link #directory}. */
    String pathOf(int space, Path directory) {
        if (directory.equals(directory(space, Folder.standard(0)))) {
            return "";
        }
        return (directory.startsWith(home()) ? home().relativize(directory) : directory).toString();
    }

    /** Records a placement, or forgets one that has no folder. After a failure, a restart may find either version. */
    void save(int space, Placement placement) {
        saveLock.lock();
        try {
            Map<Integer, Placement> next = with(space, keepingOverflow(space, placement));
            control.commit(changes -> changes.put(ControlKey.PLACEMENTS, encode(next)));
            bySpace = next;
        } finally {
            saveLock.unlock();
        }
    }

    /** The page writer may have added an overflow folder since the caller read the placement. */
    private Placement keepingOverflow(int space, Placement placement) {
        if (of(space).inUse().stream().noneMatch(Folder::isOverflow)) {
            return placement;
        }
        Folder overflow = Folder.standard(Overflow.FOLDER);
        if (placement.chosen().stream().anyMatch(Folder::isStandard)) {
            throw Folders.taken(directory(space, overflow));
        }
        return placement.with(overflow);
    }

    /** Makes a space's standard directory its overflow folder, unless that is in other use. Returns whether it is one. */
    boolean tryAddOverflow(int space) {
        saveLock.lock();
        try {
            if (of(space).folders().stream().noneMatch(Folder::isStandard)) {
                save(space, of(space).with(Folder.standard(Overflow.FOLDER)));
            }
            return of(space).inUse().stream().anyMatch(Folder::isOverflow);
        } finally {
            saveLock.unlock();
        }
    }

    /** Takes a folder out of use even if that cannot be recorded, since a restart may then find it recorded. */
    void saveLeaving(int space, Folder folder) {
        saveLock.lock();
        try {
            bySpace = with(space, of(space).with(folder.withLeaving(true)));
            save(space, of(space));
        } finally {
            saveLock.unlock();
        }
    }

    private Map<Integer, Placement> with(int space, Placement placement) {
        Map<Integer, Placement> next = new TreeMap<>(bySpace);
        next.compute(space, (_, _) -> placement.folders().isEmpty() ? null : placement);
        return next;
    }

    private static byte[] encode(Map<Integer, Placement> placements) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            for (Map.Entry<Integer, Placement> entry : placements.entrySet()) {
                Placement placement = entry.getValue();
                out.writeShort(entry.getKey());
                out.writeByte(placement.availability().ordinal());
                out.writeBoolean(placement.compressed());
                out.writeShort(placement.folders().size());
                for (Folder folder : placement.folders()) {
                    out.writeShort(folder.id());
                    out.writeUTF(folder.path());
                    out.writeLong(folder.token());
                    out.writeShort(folder.madeLevels());
                    out.writeBoolean(folder.leaving());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private Map<Integer, Placement> decode(byte[] bytes) {
        Map<Integer, Placement> placements = new TreeMap<>();
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            while (in.available() > 0) {
                int space = in.readUnsignedShort();
                Availability availability = Availability.values()[in.readByte()];
                boolean compressed = in.readBoolean();
                List<Folder> folders = new ArrayList<>();
                for (int left = in.readShort(); left > 0; left--) {
                    folders.add(
                            new Folder(in.readShort(), in.readUTF(), in.readLong(), in.readShort(), in.readBoolean()));
                }
                placements.put(space, new Placement(availability, compressed, folders));
            }
        } catch (IOException e) {
            throw ControlKey.damage(control.path(), ControlKey.PLACEMENTS, "is cut short");
        }
        return placements;
    }
}
