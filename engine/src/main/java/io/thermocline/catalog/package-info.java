/**
 * Tablespaces and tables by name. Internal: the public API is {@link io.thermocline}.
 *
 * <p>Each definition is a row of the catalog store, so creating one is a transaction like any other: logged, atomic,
 * and recovered. Definitions are created one at a time, under the catalog's lock, and never change.
 */
@NullMarked
package io.thermocline.catalog;

import org.jspecify.annotations.NullMarked;
