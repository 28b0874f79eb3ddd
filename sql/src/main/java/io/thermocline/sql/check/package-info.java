/**
 * The integrity check from the catalog up. {@link io.thermocline.sql.check.DatabaseCheck} is the way in.
 *
 * <p>Each partition is read once, in key order, and so is each index. An index is compared with its rows by a checksum of
 * the entries that it has and one of those that it should have. Only if these differ is every entry looked up, to name
 * those that are wrong. Rules that rest on a store with damaged pages are not checked, as they would only repeat the
 * news.
 */
@NullMarked
package io.thermocline.sql.check;

import org.jspecify.annotations.NullMarked;
