package dev.playhead.workspace.events;

import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.List;

/** What the rules take for granted about a log, in words. */
public final class Assumptions {
  private Assumptions() {}

  public static List<String> of(
      Rules rules, boolean segmentLength, boolean bitrate, boolean positionless) {
    List<String> assumptions = new ArrayList<>();
    if (segmentLength) {
      assumptions.add(
          "a segment is " + Units.plain(rules.segmentSeconds()) + " s long (--segment-seconds)");
    }
    if (bitrate) {
      assumptions.add(
          "videos of unknown bitrate have "
              + Units.formatBandwidth(rules.bitrate() / 8)
              + " (--bitrate, --catalogue)");
    }
    if (positionless) {
      assumptions.add(
          "requests for whole files give popularity but no positions, which need logged byte ranges"
              + " and --bitrate or --catalogue");
    }
    return assumptions;
  }
}
