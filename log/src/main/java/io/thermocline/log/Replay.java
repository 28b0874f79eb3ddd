package io.thermocline.log;

/** Receives committed changes in log order, on the thread that opens the log. It may keep the arrays. */
public interface Replay {
    void put(int store, byte[] key, byte[] value);

    void delete(int store, byte[] key);

    /** One piece of the large value {@code valueId}. */
    void part(int store, byte[] key, long valueId, int index, byte[] bytes);

    /** Sets {@code key} to the large value {@code valueId}, which has {@code length} bytes. */
    void putLarge(int store, byte[] key, long valueId, int length);
}
