package dev.playhead.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Which lines an ingest takes, and which of them are an audience. */
final class FilterOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Take the lines from this time on, such as 2024-03-01 or 2024-03-01T18:00.")
  @Setting("ingest.from")
  String from = "";

  @Option(names = "--until", paramLabel = "TIME", description = "Take the lines before this time.")
  @Setting("ingest.until")
  String until = "";

  @Option(
      names = "--include",
      paramLabel = "FIELD=REGEX",
      description =
          "Take only these: by host, path, video, client (also 10.0.0.0/8), agent or server.")
  @Setting("ingest.include")
  List<String> include = new ArrayList<>();

  @Option(names = "--exclude", paramLabel = "FIELD=REGEX", description = "Leave these out.")
  @Setting("ingest.exclude")
  List<String> exclude = new ArrayList<>();

  @Option(
      names = "--robots",
      paramLabel = "REGEX",
      description =
          "The agents that are no audience, or none (default: crawlers and health checks).")
  @Setting("ingest.robots")
  String robots = "";

  @Option(
      names = "--advertisements",
      paramLabel = "REGEX",
      description =
          "The titles that are advertisements, or none (default: clips stitched into others).")
  @Setting("ingest.advertisements")
  String advertisements = "";

  @Option(
      names = "--keep-stray-times",
      description = "Keep the few lines that lie years from the rest.")
  @Setting("ingest.keep-stray-times")
  boolean keepStrayTimes;
}
