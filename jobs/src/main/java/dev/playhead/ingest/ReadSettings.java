package dev.playhead.ingest;

import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.log.Formats;
import dev.playhead.log.ReadOptions;
import dev.playhead.log.Selection;
import dev.playhead.media.audit.Advertisements;
import dev.playhead.workspace.Location;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The settings by which logs are read, checked. */
final class ReadSettings {
  private ReadSettings() {}

  /**
   * What is not given stays as it was in {@code earlier}, but for {@code --until}, which would
   * leave out all that an append brings.
   */
  static ReadOptions options(Context context, ReadOptions earlier) {
    Settings settings = context.settings();
    BiFunction<String, String, String> text =
        (key, old) -> settings.isGiven("ingest." + key) ? settings.text("ingest." + key) : old;
    BiFunction<String, List<String>, List<String>> texts =
        (key, old) -> settings.isGiven("ingest." + key) ? settings.texts("ingest." + key) : old;
    Map<String, String> mapping = new TreeMap<>(earlier.mapping());
    mapping.putAll(settings.map("ingest.map"));
    Map<String, String> vendors = new TreeMap<>(earlier.vendors());
    Map<String, String> described = settings.map("ingest.vendors");
    vendors
        .keySet()
        .removeIf(
            old ->
                described.keySet().stream()
                    .anyMatch(key -> key.split("\\.", 2)[0].equals(old.split("\\.", 2)[0])));
    vendors.putAll(described);
    String manifests = text.apply("manifests", earlier.manifests());
    ReadOptions options =
        new ReadOptions(
            text.apply("format", earlier.format()),
            text.apply("log-format", earlier.logFormat()),
            text.apply("url-pattern", earlier.urlPattern()),
            mapping,
            text.apply("timezone", earlier.timezone()),
            text.apply("date-order", earlier.dateOrder()),
            text.apply("decimal", earlier.decimal()),
            text.apply("time-unit", earlier.timeUnit()),
            text.apply("encoding", earlier.encoding()),
            vendors,
            text.apply("robots", earlier.robots()),
            text.apply("advertisements", earlier.advertisements()),
            manifests.isEmpty() ? "" : Location.of(context, manifests).toString(),
            new Selection(
                text.apply("from", earlier.selection().from()),
                settings.text("ingest.until"),
                texts.apply("include", earlier.selection().include()),
                texts.apply("exclude", earlier.selection().exclude())));
    Formats.check(options);
    var unused = Advertisements.named(options.advertisements());
    return options;
  }

  /**
   * The options, and those to try on a file of another kind than the earlier ones, which their
   * format or mapping does not fit.
   */
  static List<ReadOptions> choices(Context context, ReadOptions earlier) {
    ReadOptions options = options(context, earlier);
    return Stream.of(options, options.withLayoutOf(options(context, ReadOptions.DETECT)))
        .distinct()
        .toList();
  }
}
