package io.thermocline.sql.schema;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Who owns a {@link Securable}, and so may do all to it, and what others may do. It is a definition of its own, so that
 * a {@code GRANT} need not wait for the users of a table.
 *
 * @param byRole no set is empty
 */
public record Grants(long id, long owner, Map<Long, Set<Privilege>> byRole) implements Definition {
    @Override
    public String name() {
        return "grants";
    }

    public Set<Privilege> of(long role) {
        return byRole.getOrDefault(role, Set.of());
    }

    public Grants with(long role, Set<Privilege> privileges) {
        Map<Long, Set<Privilege>> changed = new HashMap<>(byRole);
        changed.put(role, Set.copyOf(privileges));
        changed.values().removeIf(Set::isEmpty);
        return new Grants(id, owner, Map.copyOf(changed));
    }

    public Grants withOwner(long role) {
        return new Grants(id, role, with(role, Set.of()).byRole);
    }
}
