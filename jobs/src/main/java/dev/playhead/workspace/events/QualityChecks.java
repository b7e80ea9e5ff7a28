package dev.playhead.workspace.events;

import dev.playhead.trace.Input;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.LineCounts;
import java.util.List;

/** The rows of the data-quality table. */
public final class QualityChecks {
  private static final String CLOCK_JUMPS = "clock jumps";

  private static final String DOWNLOADS = "downloads";

  private QualityChecks() {}

  public static List<Quality> of(
      StoredEvents stored, LineCounts lines, List<Input> inputs, long clockJumps) {
    long duplicates = lines.skipped().getOrDefault(Skip.DUPLICATE.label(), 0L);
    return List.of(
        new Quality(
            "rejected lines",
            lines.rejects(),
            lines.lines(),
            "Lines that could not be read. The rejects table has the reasons."),
        new Quality(
            "damaged or unknown files",
            inputs.stream().filter(input -> input.problem() != null).count(),
            inputs.size(),
            "Files that were read in part or not at all. The inputs table names them."),
        new Quality(
            "duplicates",
            duplicates,
            lines.events() + duplicates,
            "Player events that were logged twice, and records that several files hold. Each counts"
                + " once."),
        new Quality(
            CLOCK_JUMPS,
            clockJumps,
            lines.events(),
            "Events over a minute earlier than the line before. They were put in order of time."),
        new Quality(
            "requests of robots",
            stored.robots,
            lines.events(),
            "Crawlers and health checks. They load the cache, but are no audience."),
        new Quality(
            "viewings beyond the video's end",
            stored.overlong,
            stored.viewings,
            "They last longer than the video, as when it repeats. Only the time up to its end"
                + " counts as watched."),
        new Quality(
            DOWNLOADS,
            stored.downloads,
            stored.totals().plays(),
            "Plays that were fetched far faster than they play. A client that does that to whole"
                + " titles is no audience."),
        new Quality(
            "open plays",
            stored.openPlays,
            stored.totals().plays(),
            "Plays that nothing closed. Each requests its first block and adds no watched time."),
        new Quality(
            "sessions without positions",
            stored.positionless,
            stored.totals().sessions(),
            "Sessions that count toward popularity only, as the log does not say what was"
                + " played."));
  }

  /** The signs that a catalogue does not describe the log's videos. */
  public static List<Quality> ofCatalogue(StoredEvents stored) {
    long videos = stored.totals().videos();
    return List.of(
        new Quality(
            "videos that the catalogue lacks",
            videos - stored.listed,
            videos,
            "Compare its ids with those that ingest --preview shows, and check its --encoding."),
        new Quality(
            "videos played far beyond their listed length",
            stored.overrun,
            stored.timed,
            "If the catalogue's lengths are minutes, call the column length_min."),
        new Quality(
            "videos of which under 1% was played",
            stored.barelyPlayed == stored.timed ? stored.timed : 0,
            stored.timed,
            "If the catalogue's lengths are milliseconds, call the column length_ms."));
  }

  public static long clockJumps(List<Quality> rows) {
    return count(rows, CLOCK_JUMPS);
  }

  static long downloads(List<Quality> rows) {
    return count(rows, DOWNLOADS);
  }

  private static long count(List<Quality> rows, String issue) {
    return rows.stream().filter(row -> row.issue().equals(issue)).mapToLong(Quality::count).sum();
  }
}
