package dev.playhead.generate;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workload.Habits;
import dev.playhead.workload.TwinAudience;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** Learns a workspace's habits in Spark. */
final class TwinFitter {
  private TwinFitter() {}

  static TwinAudience fit(Context context, Workspace original, double scale) throws IOException {
    Manifest manifest = original.manifest();
    Totals totals = manifest.totals();
    Rules rules = manifest.rules();
    List<CatalogueEntry> entries =
        original.read(Tables.CATALOGUE).stream()
            .filter(entry -> entry.extentSeconds() > 0 && entry.requests() > 0)
            .sorted(
                Comparator.comparingLong(CatalogueEntry::requests)
                    .reversed()
                    .thenComparing(CatalogueEntry::video))
            .toList();
    if (entries.isEmpty()) {
      throw new InputException(
          original.root() + " has no plays with positions, so there is no audience to imitate.");
    }
    List<VideoFacts> videos =
        entries.stream()
            .map(
                entry ->
                    new VideoFacts(
                        entry.video(),
                        entry.title(),
                        Math.min(Event.LONGEST_SECONDS, entry.extentSeconds()),
                        bitrate(entry, totals)))
            .toList();
    JavaSparkContext spark = context.begin("Learning the audience's habits");
    BroadcastValue<List<VideoFacts>> shared = new BroadcastValue<>(spark, videos);
    Habits all = new Habits(videos, rules, totals.firstMicros(), totals.spanMicros());
    Shuffle.sort(
            spark,
            Tables.PLAYS,
            original.rows(Tables.PLAYS),
            Play::sessionOrder,
            Shuffle.partitions(totals.plays()),
            plays -> {
              Habits habits =
                  new Habits(shared.value(), rules, totals.firstMicros(), totals.spanMicros());
              plays.forEachRemaining(habits::learn);
              habits.endSession();
              return habits;
            })
        .forEach(all::add);
    return new TwinAudience(
        all, entries.stream().mapToDouble(entry -> (double) entry.requests()).toArray(), scale);
  }

  /**
   * A twin has one rendition. For a segment log its bitrate keeps the bytes of the video's
   * footprint.
   */
  private static double bitrate(CatalogueEntry entry, Totals totals) {
    return totals.loggedRequests() == 0
        ? entry.bitrate()
        : Math.max(1000, Math.min(1e11, 8.0 * entry.bytes() / entry.extentSeconds()));
  }
}
