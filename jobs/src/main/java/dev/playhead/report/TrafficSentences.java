package dev.playhead.report;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.Internal;
import dev.playhead.row.ConcurrencyRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.IncidentRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What happened on the servers, in plain sentences for the terminal and the report. */
@Internal
public final class TrafficSentences {
  private static final Map<String, String> CAUSES =
      Map.of(
          "first", "were the first request at that server",
          "expired", "had expired",
          "evicted", "had been evicted",
          "not admitted", "had not been admitted",
          "unknown", "have no known cause");

  private static final int MOST_INCIDENTS = 10;

  private TrafficSentences() {}

  /** What was served, the offload, errors and stalls, as far as the log tells. */
  public static List<String> ofService(ServiceRow all) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "Served "
            + Units.formatBytes((double) all.sentBytes())
            + " in "
            + Units.formatCount(all.requests(), "request")
            + ", with "
            + (all.errors() == 0
                ? "no server error"
                : Units.formatCount(all.errors(), "server error")
                    + " ("
                    + Page.percent((double) all.errors(), (double) all.requests())
                    + ")")
            + ".");
    if (!Double.isNaN(all.offload())) {
      sentences.add(
          "The origin offload is "
              + Units.formatPercent(all.offload())
              + ": misses took "
              + Units.formatBytes((double) all.originBytes())
              + "."
              + (Double.isNaN(all.hitRatio())
                  ? ""
                  : " The hit ratio is "
                      + Units.formatPercent(all.hitRatio())
                      + " for media"
                      + (Double.isNaN(all.playlistHitRatio())
                          ? ""
                          : " and "
                              + Units.formatPercent(all.playlistHitRatio())
                              + " for playlists")
                      + "."));
    }
    if (all.timedSessions() > 0) {
      sentences.add(
          all.stalledSessions() == 0
              ? "By an estimate from the time that requests took, no session stalled."
              : "An estimated "
                  + Units.formatCount(all.stalledSessions())
                  + " of "
                  + Units.formatCount(all.timedSessions(), "session")
                  + " stalled ("
                  + Page.percent((double) all.stalledSessions(), (double) all.timedSessions())
                  + "), for "
                  + Units.formatDuration(all.stallSeconds())
                  + " in all.");
    }
    return sentences;
  }

  /** The latest ones, each with its time as the function writes it. */
  public static List<String> ofIncidents(List<IncidentRow> incidents, LongFunction<String> time) {
    List<String> sentences =
        incidents.stream()
            .skip(Math.max(0, incidents.size() - MOST_INCIDENTS))
            .map(
                row ->
                    "Incident (" + row.kind() + "), " + when(row, time) + ": " + row.text() + ".")
            .collect(Collectors.toCollection(ArrayList::new));
    if (incidents.size() > MOST_INCIDENTS) {
      sentences.add(
          "The table incidents has "
              + Units.formatCount(incidents.size() - MOST_INCIDENTS)
              + " earlier ones.");
    }
    return sentences;
  }

  /** The causes of the logged misses, and the findings that ask for something to be done. */
  public static List<String> ofCache(Map<String, Long> misses, List<FindingRow> findings) {
    long all = misses.values().stream().mapToLong(count -> count).sum();
    return Stream.of(
            warnings(findings).stream(),
            all == 0
                ? Stream.<String>empty()
                : Stream.of(
                    misses.entrySet().stream()
                        .sorted(
                            Map.Entry.<String, Long>comparingByValue()
                                .reversed()
                                .thenComparing(Map.Entry.comparingByKey()))
                        .map(
                            cause ->
                                Page.percent(cause.getValue().doubleValue(), (double) all)
                                    + " "
                                    + CAUSES.get(cause.getKey()))
                        .collect(
                            joining(
                                ", ",
                                "Of the " + Units.formatCount(all) + " logged misses of media, ",
                                "."))),
            findings.stream()
                .filter(row -> row.severity().equals("note"))
                .map(row -> row.text() + "."))
        .flatMap(Function.identity())
        .toList();
  }

  public static List<String> warnings(List<FindingRow> findings) {
    return findings.stream()
        .filter(row -> row.severity().equals("warning"))
        .map(row -> row.text() + ".")
        .toList();
  }

  public static String ofPeak(ConcurrencyRow peak, LongFunction<String> time) {
    return "The largest audience at once was "
        + Units.formatCount(peak.peakViewers(), "viewer")
        + ", of "
        + Page.name(peak.video())
        + " at "
        + time.apply(peak.timeMicros())
        + ".";
  }

  /** To the minute, or in seconds for a log that has no dates. */
  public static String utc(long micros) {
    return micros < Page.CALENDAR_MICROS
        ? micros / Micros.PER_SECOND + " s"
        : DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC)
            .format(Micros.toInstant(micros));
  }

  private static String when(IncidentRow row, LongFunction<String> time) {
    return row.kind().equals("cache-change")
        ? "about " + time.apply(row.fromTimeMicros())
        : time.apply(row.fromTimeMicros())
            + " for "
            + Page.span(Micros.toSeconds(row.untilTimeMicros() - row.fromTimeMicros()));
  }
}
