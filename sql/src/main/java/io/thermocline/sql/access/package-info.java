/**
 * The statements about roles and privileges, and the form in which passwords are kept. What they define is in the
 * dictionary like any other definition, so it is transactional, and a change of it outdates every cached plan. The
 * checks themselves are {@link io.thermocline.sql.schema.Authority}'s.
 *
 * <p>A change of roles holds one lock on all roles exclusively. Whatever comes to name a role shares that
 * role's own lock, which only its drop needs.
 */
@NullMarked
package io.thermocline.sql.access;

import org.jspecify.annotations.NullMarked;
