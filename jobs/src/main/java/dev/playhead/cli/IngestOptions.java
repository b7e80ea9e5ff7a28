package dev.playhead.cli;

import com.typesafe.config.ConfigUtil;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.ingest.Ingest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read logs. */
final class IngestOptions {
  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "Such as combined, csv, jsonl, haproxy or trace (default: detected for each file).")
  @Setting("ingest.format")
  String format = "";

  @Option(
      names = "--map",
      paramLabel = "FIELD=COLUMN",
      description =
          "The column of a field, unit.FIELD=UNIT, or the log's word for an action. Or a mapping"
              + " file.")
  List<String> mappings = new ArrayList<>();

  @Option(
      names = "--log-format",
      paramLabel = "STRING",
      description = "The server's log_format or LogFormat string.")
  @Setting("ingest.log-format")
  String logFormat = "";

  @Option(
      names = "--url-pattern",
      paramLabel = "REGEX",
      description =
          "Finds the groups video, rendition and segment in a URL, in place of learning them.")
  @Setting("ingest.url-pattern")
  String urlPattern = "";

  @Option(
      names = "--server-pattern",
      paramLabel = "REGEX",
      description = "Finds the server's name in a file's path, as its first group.")
  @Setting("ingest.server-pattern")
  String serverPattern = "";

  @Option(
      names = "--cache-key",
      paramLabel = "KEY",
      description = "The server's own cache key, such as '$host$request_uri'.")
  @Setting("ingest.cache-key")
  String cacheKey = "";

  @Option(
      names = "--manifests",
      paramLabel = "PATH",
      description = "HLS playlists and DASH manifests, for the true titles and renditions.")
  @Setting("ingest.manifests")
  String manifests = "";

  @Option(
      names = {"--catalogue", "--catalog"},
      paramLabel = "FILE",
      description = "A CSV file of video, title, length, bitrate and course.")
  @Setting("ingest.catalogue")
  String catalogue = "";

  @Option(
      names = "--block-seconds",
      paramLabel = "S",
      description = "The unit of caching for player events (default: 1).")
  @Setting("ingest.block-seconds")
  String blockSeconds = "";

  @Option(
      names = "--segment-seconds",
      paramLabel = "S",
      description = "The length of a segment, in place of learning it.")
  @Setting("ingest.segment-seconds")
  String segmentSeconds = "";

  @Option(
      names = "--bitrate",
      paramLabel = "R",
      description = "The bitrate of videos without one, such as 3Mbit.")
  @Setting("ingest.bitrate")
  String bitrate = "";

  @Option(
      names = "--timezone",
      paramLabel = "ZONE",
      description = "The zone of times without one (default: UTC).")
  @Setting("ingest.timezone")
  String timezone = "";

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "Settles dates such as 01/02/2024.")
  @Setting("ingest.date-order")
  String dateOrder = "";

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "Settles numbers such as 1,234.")
  @Setting("ingest.decimal")
  String decimal = "";

  @Option(
      names = "--time-unit",
      paramLabel = "U",
      description = "What a numeric time counts: s, ms, us, ns, excel or date.")
  @Setting("ingest.time-unit")
  String timeUnit = "";

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "For text that is not UTF-8, UTF-16 or Windows-1252.")
  @Setting("ingest.encoding")
  String encoding = "";

  @Mixin FilterOptions filters = new FilterOptions();

  @Option(
      names = "--max-rejects",
      paramLabel = "SHARE",
      description = "Fail above this share of unreadable lines (default: 50%%).")
  @Setting("ingest.max-rejects")
  String maxRejects = "";

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description = "The key that viewer ids are hashed with.")
  @Setting("ingest.key-file")
  String keyFile = "";

  @Option(names = "--keep-ids", description = "Store viewer ids as they are.")
  boolean keepIds;

  @Option(
      names = "--append",
      description = "Add to the workspace. It reads as it did before, and counts no line twice.")
  boolean append;

  @Option(names = "--overwrite", description = "Replace the workspace.")
  boolean overwrite;

  Settings configure(Settings settings) {
    Map<String, String> pairs = new HashMap<>();
    for (String mapping : mappings) {
      if (!mapping.contains("=")) {
        settings = settings.with(Settings.read(mapping, "mappings"));
        continue;
      }
      for (String pair : mapping.split(",(?=[\\w.]+=)", -1)) {
        String[] halves = pair.split("=", 2);
        pairs.merge(halves[0].strip().toLowerCase(Locale.ROOT), halves[1], (a, b) -> a + "," + b);
      }
    }
    for (Map.Entry<String, String> pair : pairs.entrySet()) {
      settings =
          settings.with("ingest.map." + ConfigUtil.quoteString(pair.getKey()), pair.getValue());
    }
    return keepIds ? settings.with("ingest.hash-viewers", false) : settings;
  }

  Ingest job(Context context, Host host, List<String> logs, String directory) {
    Dataset<Row> rows = host.rows();
    return (rows == null
            ? new Ingest(context, logs, directory)
            : new Ingest(context, rows, directory))
        .append(append)
        .overwrite(overwrite);
  }
}
