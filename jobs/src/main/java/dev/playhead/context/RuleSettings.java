package dev.playhead.context;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.log.Numbers;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;

/** The settings by which events become plays and blocks, checked. */
@Internal
public final class RuleSettings {
  private RuleSettings() {}

  public static Rules rules(Settings settings) {
    boolean given = settings.has("ingest.bitrate");
    double bitrate =
        settings.get(given ? "ingest.bitrate" : "ingest.assumed-bitrate", RuleSettings::bitrate);
    return new Rules(
        settings.seconds("sessions.idle"),
        settings.get("sessions.seek", Units::seconds),
        settings.seconds("sessions.longest-play"),
        settings.seconds("ingest.block-seconds"),
        settings.seconds(
            settings.has("ingest.segment-seconds")
                ? "ingest.segment-seconds"
                : "ingest.assumed-segment-seconds"),
        settings.get("sessions.buffer", Units::seconds),
        bitrate,
        given);
  }

  public static double bitrate(String text) {
    try {
      double bitrate = Numbers.POINT.bitrate(text);
      if (bitrate >= 1000 && bitrate <= 1e11) {
        return bitrate;
      }
    } catch (BadLine e) {
      // The same advice serves.
    }
    throw new InputException(
        "'" + text + "' is not a bitrate. Give one such as 2.5Mbit or 800kbit.");
  }
}
