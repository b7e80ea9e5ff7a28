package dev.playhead.replay.requests;

import java.io.Serializable;

/** The distinct blocks of a trace, and their bytes together. */
public record Footprint(long blocks, long bytes) implements Serializable {
  public Footprint plus(Footprint other) {
    return new Footprint(blocks + other.blocks, bytes + other.bytes);
  }
}
