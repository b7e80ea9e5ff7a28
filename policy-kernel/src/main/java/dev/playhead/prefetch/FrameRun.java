package dev.playhead.prefetch;

import dev.playhead.api.Internal;

/**
 * Frames that a player reads at one pattern and rate.
 *
 * @param waitSeconds after the stretch before it, or for the first the time at which it starts
 * @param frames how many selected frames it reads
 */
@Internal
public record FrameRun(
    double waitSeconds, int firstFrame, int frames, FramePattern pattern, double rate) {}
