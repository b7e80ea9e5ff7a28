package dev.playhead.ingest;

import dev.playhead.context.Settings;
import dev.playhead.log.Formats;
import dev.playhead.log.ReadOptions;

/** The settings by which logs are read, checked. */
final class ReadSettings {
  private ReadSettings() {}

  static ReadOptions options(Settings settings) {
    ReadOptions options =
        new ReadOptions(
            settings.text("ingest.format"),
            settings.text("ingest.log-format"),
            settings.text("ingest.url-pattern"),
            settings.map("ingest.map"),
            settings.text("ingest.timezone"),
            settings.text("ingest.date-order"),
            settings.text("ingest.decimal"),
            settings.text("ingest.time-unit"),
            settings.text("ingest.encoding"));
    Formats.check(options);
    return options;
  }
}
