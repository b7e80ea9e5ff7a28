package dev.playhead.context;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.trace.Units;
import dev.playhead.workload.Distribution;
import dev.playhead.workload.Workload;
import dev.playhead.workload.adaptive.AdaptiveWorkload;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a workload from a file like those in {@code conf/workloads}. */
@Internal
public final class WorkloadFile {
  private static final Set<String> KEYS =
      Set.of(
          "duration",
          "arrival",
          "step",
          "servers",
          "watched",
          "rates",
          "videos.count",
          "videos.length",
          "videos.zipf",
          "videos.bitrates",
          "seeks.interval",
          "seeks.distance",
          "seeks.forward",
          "seeks.hot-spots",
          "seeks.to-hot-spot",
          "loops.interval",
          "loops.length",
          "loops.count",
          "pauses.interval",
          "pauses.length");
  private static final Config DEFAULTS =
      ConfigFactory.parseString(
          "step = 1, servers = 1, rates = [1], videos.zipf = 0.729, seeks { forward = 50%,"
              + " hot-spots = 0, to-hot-spot = 0 }");

  private WorkloadFile() {}

  public static AdaptiveWorkload read(String fileOrName) {
    return withPlayers(Settings.read(fileOrName, "workloads"));
  }

  /** From the text of a file. */
  public static AdaptiveWorkload parse(String text) {
    return withPlayers(ConfigFactory.parseString(text).resolve());
  }

  /**
   * A shipped workload's viewers. {@code changes} outrank it, as in {@code loops.interval = 500}.
   */
  public static Workload bundled(String name, String changes) {
    return of(ConfigFactory.parseString(changes).withFallback(Settings.bundled(name, "workloads")));
  }

  private static AdaptiveWorkload withPlayers(Config stated) {
    return AdaptiveSettings.read(stated, of(stated));
  }

  private static Workload of(Config stated) {
    Settings.refuseUnknown(
        stated, key -> KEYS.contains(key) || AdaptiveSettings.isKey(key), "docs/workloads.md");
    Settings file = new Settings(stated.withFallback(DEFAULTS));
    List<Double> bitrates =
        file.has("videos.bitrates")
            ? file.list("videos.bitrates", RuleSettings::bitrate)
            : List.of();
    return new Workload(
        file.seconds("duration"),
        file.get("arrival", text -> positive(Units.seconds(text))),
        file.seconds("step"),
        file.integer("servers", 1, 100_000),
        new Workload.Videos(
            file.integer("videos.count", 1, 10_000_000),
            file.get("videos.length", Distribution::parse),
            file.number("videos.zipf", 0, 10),
            bitrates),
        optional(file, "watched"),
        file.list("rates", WorkloadFile::rate),
        !stated.hasPath("seeks")
            ? null
            : new Workload.Seeks(
                file.get("seeks.interval", Distribution::parse),
                optional(file, "seeks.distance"),
                file.share("seeks.forward"),
                file.integer("seeks.hot-spots", 0, 10_000),
                file.share("seeks.to-hot-spot")),
        !stated.hasPath("loops")
            ? null
            : new Workload.Loops(
                file.list("loops.interval", text -> positive(Units.seconds(text))),
                file.get("loops.length", Distribution::parse),
                file.get("loops.count", Distribution::parse)),
        !stated.hasPath("pauses")
            ? null
            : new Workload.Pauses(
                file.get("pauses.interval", Distribution::parse),
                file.get("pauses.length", Distribution::parse)));
  }

  private static @Nullable Distribution optional(Settings file, String key) {
    return file.has(key) ? file.get(key, Distribution::parse) : null;
  }

  private static double positive(double seconds) {
    if (seconds <= 0) {
      throw new InputException("it must be above zero.");
    }
    return seconds;
  }

  private static double rate(String text) {
    double rate = Settings.parseNumber(text);
    if (rate < 0.1 || rate > 16) {
      throw new InputException("a playback rate is from 0.1 to 16, not " + text + ".");
    }
    return rate;
  }
}
