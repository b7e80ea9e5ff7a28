package dev.playhead.workload.adaptive;

/**
 * What a viewer really did, up to the end of the log.
 *
 * @param endMicros when the viewer left, which no request shows
 * @param bufferSeconds how far ahead the player fetches an on-demand title
 * @param watchedSeconds of the title, counting replays
 * @param visibleSeeks the seeks that began a new run of requests
 * @param bufferedSeeks the seeks into the buffer or to the segment that was next anyway, which
 *     leave the run of requests unbroken
 * @param stalledSeconds spent waiting for a segment, also at the start and after seeks
 */
public record SessionTruth(
    int viewer,
    String client,
    String title,
    boolean live,
    long startMicros,
    long endMicros,
    double bufferSeconds,
    double watchedSeconds,
    int visibleSeeks,
    int bufferedSeeks,
    int pauses,
    double pausedSeconds,
    double stalledSeconds,
    int requests) {}
