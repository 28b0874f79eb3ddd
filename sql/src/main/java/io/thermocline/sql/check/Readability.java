package io.thermocline.sql.check;

import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Subject;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreAudit;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Which stores are online, and came through the check of their pages. Only those can bear witness against others. */
final class Readability {
    private final Set<Integer> here;
    private final Set<Integer> sound;

    Readability(List<Store> stores, Findings findings) {
        here = stores.stream().filter(StoreAudit::isHere).map(Store::id).collect(Collectors.toSet());
        sound = here.stream()
                .filter(id -> !findings.hasDamage(new Subject.OfStore(id)))
                .collect(Collectors.toSet());
    }

    boolean isHere(int store) {
        return here.contains(store);
    }

    boolean isSound(int store) {
        return sound.contains(store);
    }
}
