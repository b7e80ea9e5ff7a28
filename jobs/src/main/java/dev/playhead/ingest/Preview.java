package dev.playhead.ingest;

import static java.util.stream.Collectors.joining;

import dev.playhead.context.Context;
import dev.playhead.context.RuleSettings;
import dev.playhead.log.Catalogue;
import dev.playhead.log.ReadOptions;
import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;
import dev.playhead.workspace.events.Assumptions;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Shows what an ingest would make of the start of each file. It needs no Spark and leaves nothing
 * written.
 */
public final class Preview {
  private static final int MOST_FILES = 20;
  private static final int ROWS = 5;
  private static final int LINES = 20_000;

  private final Context context;
  private final List<String> paths;

  /**
   * One file: its format with any compression and encoding, and its first events as text under
   * {@link #COLUMNS}.
   */
  public record Sample(
      String file,
      String format,
      List<List<String>> rows,
      List<String> rejects,
      List<String> assumptions,
      List<String> layouts) {
    public static final List<String> COLUMNS =
        List.of("line", "time", "viewer", "video", "action", "position", "detail");
  }

  /** The first files, out of how many. */
  public record Result(List<Sample> samples, int files) {}

  public Preview(Context context, List<String> logs) {
    this.context = context;
    paths = List.copyOf(logs);
  }

  public Result execute() throws IOException {
    return Spool.temporary(this::execute);
  }

  private Result execute(Spool spool) throws IOException {
    Rules rules = RuleSettings.rules(context.settings());
    ReadOptions reading = ReadSettings.options(context, ReadOptions.DETECT);
    Catalogue catalogue =
        CatalogueFile.read(context, reading)
            .map(CatalogueFile::catalogue)
            .orElse(Catalogue.of(List.of()));
    RequestNaming naming = new RequestNaming(context, reading);
    Deque<RawLog> logs = new ArrayDeque<>();
    for (String pipe : paths.stream().filter(Spool::isPipe).distinct().toList()) {
      logs.add(spool.pipe(pipe));
    }
    LogListing.find(context, paths).forEach(file -> logs.add(new RawLog(file)));
    List<Sample> samples = new ArrayList<>();
    while (!logs.isEmpty() && samples.size() < MOST_FILES) {
      RawLog log = logs.removeFirst();
      LogProbe probe = new LogProbe(log, log.open(reading), reading, LINES);
      if (probe.source.traits().contains(LogSource.Trait.ARCHIVE)) {
        logs.addAll(spool.members(log));
      } else {
        samples.add(describe(probe, naming.name(probe, rules), rules, catalogue));
      }
    }
    return new Result(samples, samples.size() + logs.size());
  }

  private static Sample describe(
      LogProbe probe, List<String> layouts, Rules rules, Catalogue catalogue) {
    LogSource source = probe.source;
    String format =
        Stream.concat(
                Stream.of(
                    Objects.requireNonNullElse(
                        source.format(), source.problem() == null ? "empty" : "unknown")),
                probe.traits.stream())
            .collect(joining(", "));
    List<Event> watched = probe.events.stream().filter(event -> !event.viewer().isEmpty()).toList();
    boolean unstated = watched.stream().allMatch(other -> Double.isNaN(other.bitrate()));
    boolean noRanges = watched.stream().allMatch(other -> other.rangeStart() == null);
    Predicate<Event> noBitrate =
        event ->
            !rules.bitrateGiven()
                && Double.isNaN(catalogue.lookUp(event.video()).bitrate())
                && unstated;
    List<String> assumptions = new ArrayList<>(probe.assumptions);
    assumptions.addAll(
        Assumptions.of(
            rules,
            watched.stream()
                .anyMatch(
                    event -> event.segment() != null && Double.isNaN(event.durationSeconds())),
            watched.stream().filter(event -> event.action() != Action.REQUEST).anyMatch(noBitrate),
            watched.stream()
                .filter(
                    event ->
                        event.action() == Action.REQUEST
                            && event.segment() == null
                            && event.segmentStep() == null)
                .anyMatch(noBitrate.or(event -> noRanges))));
    List<String> rejects =
        Stream.concat(
                Stream.ofNullable(source.problem()),
                probe.rejects.stream().limit(LineTally.EXAMPLES).map(LineAccounts::describe))
            .toList();
    return new Sample(
        source.name(),
        format,
        probe.events.stream().limit(ROWS).map(Preview::row).toList(),
        rejects,
        assumptions,
        layouts);
  }

  private static List<String> row(Event event) {
    String place =
        event.segment() != null
            ? "segment " + event.segment()
            : event.rangeStart() != null
                ? "byte " + event.rangeStart()
                : Double.isNaN(event.positionSeconds())
                    ? ""
                    : Units.plain(event.positionSeconds()) + " s";
    String detail =
        Stream.of(
                event.rendition(),
                event.bytes() == null ? null : Units.formatBytes((double) event.bytes()),
                Double.isNaN(event.durationSeconds())
                    ? null
                    : "for " + Units.plain(event.durationSeconds()) + " s",
                Double.isNaN(event.rate()) ? null : Units.plain(event.rate()) + "x",
                event.server())
            .filter(Objects::nonNull)
            .collect(joining(", "));
    return List.of(
        Long.toString(event.line()),
        Micros.toInstant(event.timeMicros()).toString(),
        event.viewer(),
        event.video(),
        event.action().name().toLowerCase(Locale.ROOT),
        place,
        detail);
  }
}
