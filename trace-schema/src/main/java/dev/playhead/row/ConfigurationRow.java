package dev.playhead.row;

import dev.playhead.api.Internal;

/**
 * A piece of the configuration that {@code advise} gives for a stock server.
 *
 * @param policy as in {@code advice}
 * @param place where in the server's configuration it belongs
 */
public record ConfigurationRow(
    String server, String policy, String file, String place, String text) {
  /** The line above it in the printed advice. */
  @Internal
  public String heading() {
    return "# ---- " + server + "/" + file + ": " + place;
  }
}
