package dev.playhead.trace;

import org.jspecify.annotations.Nullable;

/**
 * A logged request, as a simulation replays it: {@code blocks} consecutive blocks of a rendition.
 * It counts once, and is a miss if any of its blocks is.
 *
 * @param session null in a trace without viewers
 * @param bytes the size of each block
 * @param version tells objects apart that had the same URL; null for the first
 * @param piece a byte range whose blocks differ in size takes further rows, numbered from 1; null
 *     in a request's first row
 * @param offset the first block's first byte in a file that is read in ranges; null for a block
 *     that is an object of its own
 * @param client a digest of who asked, as far as the request itself tells; never negative
 * @param loggedKey as in {@link Event}, like {@code advisedKey}
 * @param object what it asked for; null in rows from before that table
 */
public record Request(
    long timeMicros,
    @Nullable String session,
    String video,
    String rendition,
    long block,
    int blocks,
    long bytes,
    boolean opensSession,
    @Nullable String server,
    @Nullable Boolean cacheHit,
    int input,
    long line,
    @Nullable Integer version,
    @Nullable Integer piece,
    @Nullable Long offset,
    @Nullable Integer client,
    @Nullable Integer loggedKey,
    @Nullable Integer advisedKey,
    @Nullable Long object) {
  public Request inSession(String name) {
    return new Request(
        timeMicros,
        name,
        video,
        rendition,
        block,
        blocks,
        bytes,
        opensSession,
        server,
        cacheHit,
        input,
        line,
        version,
        piece,
        offset,
        client,
        loggedKey,
        advisedKey,
        object);
  }
}
