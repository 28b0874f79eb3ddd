/**
 * The buffer pool, after LeanStore. {@link io.thermocline.buffer.BufferPool} is the way in.
 *
 * <pre>
 *          fault             access
 *   FREE --------> LOADING ----------> SWIZZLED
 *     ^               | first touch     |    ^
 *     |               v                 |    | access
 *     +----------- COOLING &lt;------------+    |
 *        eviction     |     random pick      |
 *                     +----------------------+
 * </pre>
 *
 * <p>Each page has one swip, in its parent or in an {@link io.thermocline.buffer.Anchor}. A swizzled page is reached
 * through that swip alone; loading and cooling pages are found by id in the {@code PageTable}. A page with swizzled
 * children is never unswizzled, and only swizzled pages are split, merged or freed.
 *
 * <p>The pool can be resized in use. Frames beyond a smaller capacity are emptied, become RETIRED, and lose their memory.
 *
 * <p>Order: the gate, page latches, a page-table stripe, the page store's own locks. Whatever may do I/O (a fault,
 * taking a frame, backing off) is called with none of them held.
 */
@NullMarked
package io.thermocline.buffer;

import org.jspecify.annotations.NullMarked;
