package dev.playhead.row;

/**
 * One of the clients that were sent the most.
 *
 * @param client the hash of its address, or of its viewer where the log has no addresses
 * @param downloader most of its bytes went to viewers who only download
 */
public record ClientRow(
    String client,
    long requests,
    long sentBytes,
    boolean downloader,
    long fromTimeMicros,
    long untilTimeMicros) {}
