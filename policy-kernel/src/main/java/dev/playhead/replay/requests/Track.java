package dev.playhead.replay.requests;

import java.io.Serializable;

/** One rendition of a video. Policies see each track as a video of its own. */
public record Track(String video, String rendition) implements Serializable {}
