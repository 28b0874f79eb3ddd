/**
 * Tablespaces and tables by name. Internal: the public API is {@link io.thermocline}.
 *
 * <p>Each definition is a row of the catalog store, so creating one is a transaction like any other: logged, atomic,
 * and recovered. Names are given one at a time, under the catalog's lock.
 *
 * <p>{@link io.thermocline.catalog.TablespaceAdmin} changes tablespaces. Each has two table-lock objects: one that its
 * users share, and one for its administrator. Order: the administrator's, the users', the catalog's lock. A tablespace's
 * files are placed before its row is committed and deleted after its removal is, so an opening removes any space that
 * has no row.
 */
@NullMarked
package io.thermocline.catalog;

import org.jspecify.annotations.NullMarked;
