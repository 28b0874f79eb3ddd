package io.thermocline.log;

/**
 * What a log has cost since it was opened.
 *
 * @param bytesWritten bytes sent to the disk, with rewritten tail blocks and preallocation
 * @param syncs syncs that confirmed records
 * @param fileBytes the present size of all files, spare ones included
 */
public record Counters(long bytesWritten, long syncs, long fileBytes) {}
