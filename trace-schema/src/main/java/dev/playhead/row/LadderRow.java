package dev.playhead.row;

/**
 * A rendition, over all videos that have it.
 *
 * @param footprintBytes its distinct blocks: what it takes of a cache that holds everything
 * @param starts sessions that began in it
 * @param switchesUp with {@code switchesDown}, changes to it from a lower or a higher bitrate
 * @param stalls with {@code startups}, those of its {@code cmcdRequests} that carry {@code bs} and
 *     {@code su}
 */
public record LadderRow(
    String rendition,
    boolean audio,
    double bitrate,
    long requests,
    long bytes,
    long footprintBytes,
    long starts,
    long switchesUp,
    long switchesDown,
    long cmcdRequests,
    long stalls,
    long startups) {}
