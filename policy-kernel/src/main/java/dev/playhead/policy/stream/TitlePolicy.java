package dev.playhead.policy.stream;

import dev.playhead.policy.Blocks;
import dev.playhead.policy.StreamPolicy;

/**
 * A policy whose streams may move among the renditions of a {@link Blocks#title}. For any other
 * stream-aware policy, the engine ends a stream that changes its rendition and starts a new one.
 */
public interface TitlePolicy extends StreamPolicy {}
