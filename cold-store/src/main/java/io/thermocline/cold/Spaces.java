package io.thermocline.cold;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The spaces by id. Guarded by the state lock. */
final class Spaces {
    private final Map<Integer, SpaceState> byId = new HashMap<>();

    @Nullable
    SpaceState find(int id) {
        return byId.get(id);
    }

    /** Returns the space, which is empty if this is its first mention. */
    SpaceState get(int id) {
        return byId.computeIfAbsent(id, SpaceState::new);
    }

    void remove(int id) {
        byId.remove(id);
    }

    Collection<SpaceState> all() {
        return byId.values();
    }

    Stream<Segment> segments() {
        return all().stream().flatMap(space -> space.segments.values().stream());
    }
}
