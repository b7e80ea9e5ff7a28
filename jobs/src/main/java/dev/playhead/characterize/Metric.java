package dev.playhead.characterize;

import dev.playhead.characterize.fit.Histogram;
import dev.playhead.characterize.fit.Scale;
import java.util.Locale;

/** What is measured of an audience. */
enum Metric {
  SESSION_LENGTH(Scale.LENGTH),
  WATCHED_SHARE(Scale.SHARE),
  /** Playing time until a seek. A stretch that the session's end cuts short is censored. */
  TIME_TO_SEEK(Scale.LENGTH),
  /** Only the stretches that did end in a seek. */
  INTER_SEEK(Scale.PLAIN_LENGTH),
  SEEK_FORWARD(Scale.LENGTH),
  SEEK_BACKWARD(Scale.LENGTH),
  PAUSE_LENGTH(Scale.LENGTH),
  INTER_ARRIVAL(Scale.LENGTH),
  LOOP_LENGTH(Scale.LENGTH),
  LOOP_COUNT(Scale.COUNT),
  LOOP_INTERVAL(Scale.LENGTH),
  /** Between the starts of consecutive sessions on one video. */
  STREAM_GAP(Scale.LENGTH);

  private final Scale scale;

  Metric(Scale scale) {
    this.scale = scale;
  }

  Histogram histogram() {
    return new Histogram(scale);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
