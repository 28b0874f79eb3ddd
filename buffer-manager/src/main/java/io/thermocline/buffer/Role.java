package io.thermocline.buffer;

import io.thermocline.swizzling.Frames;
import java.util.List;

/** What a frame holds, as far as eviction cares. */
enum Role {
    /** Anchors and volatile pages. */
    FIXED,
    PINNED,
    HOT,
    COLD_INNER,
    COLD_LEAF;

    private static final List<Role> ALL = List.of(values());

    static Role of(Residency residency, boolean inner) {
        return switch (residency) {
            case VOLATILE -> FIXED;
            case PINNED -> PINNED;
            case HOT -> HOT;
            case COLD -> inner ? COLD_INNER : COLD_LEAF;
        };
    }

    static Role at(Frames frames, int frame) {
        return ALL.get(frames.role(frame));
    }
}
