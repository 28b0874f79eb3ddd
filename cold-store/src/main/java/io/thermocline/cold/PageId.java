package io.thermocline.cold;

/**
 * The name of a page. It is never zero, and never negative.
 *
 * <pre>
 * bits 40..55  space: one for each tablespace
 * bits  0..39  number within the space, from 1
 * </pre>
 */
public final class PageId {
    public static final int MAX_SPACE = 0xFFFF;

    private static final int NUMBER_BITS = 40;
    public static final long MAX_NUMBER = (1L << NUMBER_BITS) - 1;

    private PageId() {}

    public static long of(int space, long number) {
        return (long) space << NUMBER_BITS | number;
    }

    public static int space(long pageId) {
        return (int) (pageId >>> NUMBER_BITS);
    }

    public static long number(long pageId) {
        return pageId & MAX_NUMBER;
    }

    public static String toString(long pageId) {
        return space(pageId) + ":" + number(pageId);
    }
}
