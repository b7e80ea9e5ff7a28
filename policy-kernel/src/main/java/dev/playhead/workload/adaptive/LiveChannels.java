package dev.playhead.workload.adaptive;

import java.io.Serializable;

/**
 * The most popular titles, if they are live.
 *
 * @param delaySegments how far behind the edge a viewer joins
 * @param restartSeconds the time between an encoder's restarts, or 0 for none
 */
public record LiveChannels(int count, UrlLayout urls, int delaySegments, double restartSeconds)
    implements Serializable {}
