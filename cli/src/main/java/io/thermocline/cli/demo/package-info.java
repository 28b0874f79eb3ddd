/**
 * {@code thermocline demo}: a bank whose accounts take ten times the memory budget.
 *
 * <p>{@code Demo} tells the story and {@code Bank} does the database work. A {@code Ledger} outside the database
 * follows every committed transfer, so each row's exact contents are known at the end. Transfers lock the lower account
 * first, and so never deadlock.
 */
@NullMarked
package io.thermocline.cli.demo;

import org.jspecify.annotations.NullMarked;
