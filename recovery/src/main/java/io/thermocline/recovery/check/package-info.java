/**
 * The integrity check below the catalog, and the mending that lets a damaged database be opened and read.
 *
 * <p>{@link io.thermocline.recovery.check.PageCheck} reads a published checkpoint straight from its files. A checkpoint
 * is one instant of all trees, so nothing that it finds is a passing state, and the database need not be able to open.
 * It walks every tree once, and marks each page that it reaches in a bitmap: a page that is reached twice, or never, is
 * damage. Whatever is wrong goes to {@link io.thermocline.recovery.check.Findings}, and the check goes on.
 */
@NullMarked
package io.thermocline.recovery.check;

import org.jspecify.annotations.NullMarked;
