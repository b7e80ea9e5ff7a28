package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.traces.ObjectFilter;
import java.io.Serializable;
import java.time.ZoneOffset;

/**
 * What every simulation of a command shares: the partitioning, the period, the warm-up, the sample
 * and the measures.
 */
record Scenario(
    Partitioning partitioning,
    Period period,
    double warmupSeconds,
    double sample,
    ObjectFilter objects,
    double holdout,
    double windowSeconds,
    int detailedVideos)
    implements Serializable {

  static Scenario of(Settings settings) {
    double warmup =
        settings.has("simulate.warmup")
            ? settings.get("simulate.warmup", Units::seconds)
            : Double.NaN;
    double sample = settings.share("simulate.sample");
    if (sample == 0) {
      throw new InputException("--sample must be above 0%.");
    }
    return new Scenario(
        settings.get("simulate.partition", text -> Partitioning.parse(text, warmup)),
        Period.parse(
            settings.text("simulate.from"), settings.text("simulate.until"), ZoneOffset.UTC),
        warmup,
        sample,
        settings.get("simulate.sample-by", Scenario::isByObject) && sample < 1
            ? new ObjectFilter(sample, settings.seed(), 0)
            : ObjectFilter.ALL,
        settings.share("simulate.holdout"),
        settings.seconds("simulate.bandwidth-window"),
        settings.integer("simulate.detailed-videos", 0, 1_000_000));
  }

  private static boolean isByObject(String unit) {
    if (!unit.equals("video") && !unit.equals("object")) {
      throw new InputException("'" + unit + "' is neither video nor object.");
    }
    return unit.equals("object");
  }

  /**
   * Equal texts mean results that can be compared. A portion is the share of the log that is
   * replayed.
   */
  String text(double portion) {
    return partitioning.text()
        + (period.isAlways() ? "" : " " + period.text())
        + (Double.isNaN(warmupSeconds) ? "" : " warmup=" + Units.plain(warmupSeconds) + "s")
        + (sample < 1 ? " sample=" + Units.plain(sample) : "")
        + (objects.share() < 1 ? " by=object" : "")
        + (portion < 1 ? " portion=" + Units.plain(portion) : "");
  }

  String system(double portion) {
    return partitioning.system()
        + (period.isAlways() ? "" : ", " + period.text())
        + (warmsUpOnce() ? ", counted after " + Units.formatDuration(warmupSeconds) : "")
        + (sample < 1
            ? ", estimated from "
                + Units.formatPercent(sample)
                + (objects.share() < 1 ? " of the objects" : " of the videos")
            : "")
        + (portion < 1
            ? ", estimated from the first " + Units.formatPercent(portion) + " of the log"
            : "");
  }

  boolean isEstimate(double portion) {
    return partitioning instanceof Partitioning.ByTime || sample < 1 || portion < 1;
  }

  /** Whether it counts every request of the log. */
  boolean isExact() {
    return !isEstimate(1) && !warmsUpOnce() && period.isAlways();
  }

  /** Whether it does so in one cache. */
  boolean isExactAndWhole() {
    return partitioning instanceof Partitioning.Whole && isExact();
  }

  boolean warmsUpOnce() {
    return warmupSeconds > 0 && !(partitioning instanceof Partitioning.ByTime);
  }

  void check(Totals totals) {
    if (totals.requests() == 0) {
      throw new InputException(
          "The workspace has no play or request to replay: its log never starts playback.");
    }
    if (partitioning instanceof Partitioning.ByServer && totals.withServer() == 0) {
      throw new InputException(
          "--partition server needs a log that names its servers. Map the column with --map"
              + " server=COLUMN, or log $hostname.");
    }
    if (totals.anonymous() > 0
        && (sample < objects.share()
            || partitioning instanceof Partitioning.ByVideo
            || (partitioning instanceof Partitioning.ByHash hash && hash.byTitle()))) {
      throw new InputException(
          "A cache trace has no videos to sample or shard by. Use --sample-by object, or"
              + " --partition none or time:DURATION.");
    }
    if (warmsUpOnce() && Micros.of(warmupSeconds) > totals.spanMicros()) {
      throw new InputException(
          "--warmup is longer than the "
              + (period.isAlways() ? "log" : "period")
              + ", which spans "
              + Units.formatDuration(Micros.toSeconds(totals.spanMicros()))
              + ".");
    }
    if (partitioning instanceof Partitioning.ByTime time
        && (totals.spanMicros() / time.windowMicros() > 100_000
            || time.warmupMicros() > 100 * time.windowMicros())) {
      throw new InputException(
          "--partition "
              + time.text()
              + " gives over 100,000 windows, or is under a hundredth of --warmup. Choose longer"
              + " windows.");
    }
  }
}
