package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.KeyedRuns.Run;
import dev.playhead.advise.stock.Access;
import dev.playhead.advise.stock.Dialect;
import dev.playhead.advise.stock.Prescription;
import dev.playhead.api.InputException;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.AccessCheck;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.ServerChoice;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds one server's settings. Each variant is sized with all limits lifted. The best then gets
 * each limit back as far as that costs nothing, and each setting is simulated at its default, to
 * tell what it gains.
 */
final class ServerSearch {
  /** A variant has to beat a plainer one by more than the search's own imprecision. */
  private static final double WORTH_IT = 0.97;

  /** These describe the origin and the disk, and are nothing to set. */
  static final Set<String> CIRCUMSTANCES = Set.of("latency", "origin-rate", "overhead", "block");

  final ServerChoice choice;
  final Dialect dialect;
  final ServerKey key;
  final List<Sizer.Candidate> variants;
  private final Goal goal;
  private final KeyedRuns runs;

  /** Under a default key every request may be an object, so a large log's sample runs those. */
  private final KeyedRuns underDefaultKey;

  private final long meanBlockBytes;
  private PolicySpec settings;
  private @Nullable ResultRow result;

  ServerSearch(ServerChoice choice, Access access, ServerKey key, Sizer sizer, boolean ranges)
      throws IOException {
    this.choice = choice;
    this.key = key;
    goal = sizer.goal();
    runs = sizer.runs();
    KeyedRuns sample = sizer.sample();
    underDefaultKey =
        sample == null
                || choice.settings().needsWholeVideos()
                || runs.shareTrace(key.advised(), key.byDefault())
            ? runs
            : sample;
    dialect = Dialect.of(choice.name());
    Footprint footprint = runs.simulator(key.advised()).footprint();
    meanBlockBytes = Math.max(1, footprint.bytes() / footprint.blocks());
    Map<String, String> lifted = new HashMap<>();
    dialect
        .limits(footprint.blocks())
        .forEach(
            limit -> lifted.put(limit.setting(), limit.values().get(limit.values().size() - 1)));
    Map<String, String> demanded = demands(choice, access);
    variants =
        dialect.variants(ranges).stream()
            .map(variant -> with(with(with(choice.settings(), lifted), variant), demanded))
            .distinct()
            .map(
                variant ->
                    sizer.server(
                        variant, key.advised(), footprint, dialect.leastBytes(), this::runsWell))
            .toList();
    settings = variants.get(0).policy();
  }

  /**
   * The settings that follow from {@code --access}. It refuses those that were typed against it.
   */
  static Map<String, String> demands(ServerChoice choice, Access access) {
    Map<String, String> demands = new TreeMap<>();
    demands.put(AccessCheck.ENABLED.name(), Boolean.toString(access == Access.CHECKED));
    if (access == Access.CHECKED) {
      demands.putAll(Dialect.of(choice.name()).neededToCheck());
    }
    demands.forEach(
        (setting, value) -> {
          if (!choice.isFree(setting) && !choice.settings().text(setting).equals(value)) {
            throw new InputException(
                choice.name()
                    + " needs "
                    + setting
                    + "="
                    + value
                    + " under this --access. Leave "
                    + setting
                    + " out, or change --access.");
          }
        });
    return demands;
  }

  PolicySpec settings() {
    return settings;
  }

  /** Null if it meets the goal at no size. */
  @Nullable ResultRow result() {
    return result;
  }

  void choose(Map<Sizer.Candidate, ResultRow> sized) {
    for (Sizer.Candidate variant : variants) {
      ResultRow ofVariant = sized.get(variant);
      if (ofVariant != null
          && (result == null || goal.score(ofVariant) < WORTH_IT * goal.score(result))) {
        settings = variant.policy();
        result = ofVariant;
      }
    }
  }

  /** The settings as they are, and with each limit at each of its values. */
  Stream<Run> eachLimit() {
    return result == null
        ? Stream.empty()
        : Stream.concat(
            Stream.of(at(settings)),
            limits()
                .flatMap(
                    limit ->
                        limit.values().stream()
                            .map(value -> at(settings.with(limit.setting(), value)))));
  }

  /** The settings with each limit at the first value that does as well in the trials. */
  Stream<Run> modest(KeyedRuns trials) {
    Map<String, String> values = new HashMap<>();
    limits()
        .forEach(
            limit ->
                limit.values().stream()
                    .filter(value -> isAsGood(at(settings.with(limit.setting(), value)), trials))
                    .findFirst()
                    .ifPresent(value -> values.put(limit.setting(), value)));
    return result == null ? Stream.empty() : Stream.of(at(with(settings, values)));
  }

  /**
   * Takes the modest settings, unless together they do worse on the whole log. Tells whether it
   * has.
   */
  boolean settle(KeyedRuns trials) {
    Optional<Run> confirmed = modest(trials).filter(run -> isAsGood(run, runs)).findFirst();
    confirmed.ifPresent(
        run -> {
          settings = run.spec().policy();
          result = runs.result(run);
        });
    return confirmed.isPresent();
  }

  /**
   * Those that the trials have to run, of each setting at its default and all of them together. The
   * key is one of them.
   */
  Stream<Run> defaults(KeyedRuns trials) {
    return result == null
        ? Stream.empty()
        : Stream.concat(eachDefault().values().stream(), Stream.of(allDefaults()))
            .filter(run -> trialsOf(run).equals(trials));
  }

  private KeyedRuns trialsOf(Run run) {
    return run.keying() == key.advised() ? runs : underDefaultKey;
  }

  double withDefaults() {
    ResultRow plain = result == null ? null : trialsOf(allDefaults()).result(allDefaults());
    return plain == null ? Double.NaN : goal.of(plain);
  }

  /** For a server that meets the goal. */
  SettingGains gains() {
    Map<String, ResultRow> without = new HashMap<>();
    eachDefault()
        .forEach(
            (setting, run) -> {
              ResultRow plain = trialsOf(run).result(run);
              if (plain != null) {
                without.put(setting, plain);
              }
            });
    return new SettingGains(goal, requireNonNull(result), without);
  }

  /** But for what the user has typed. */
  private Run allDefaults() {
    return new Run(key.byDefault(), at(choice.settings()).spec());
  }

  private Map<String, Run> eachDefault() {
    Map<String, Run> each = new TreeMap<>();
    for (Parameter parameter : settings.type().parameters()) {
      String name = parameter.name();
      if (settings.number(parameter) != parameter.fallback() && !CIRCUMSTANCES.contains(name)) {
        each.put(name, at(settings.with(name, parameter.format(parameter.fallback()))));
      }
    }
    if (!key.isDefault()) {
      each.put(Prescription.KEY, new Run(key.byDefault(), at(settings).spec()));
    }
    return each;
  }

  private Stream<Dialect.Limit> limits() {
    return result == null
        ? Stream.empty()
        : dialect.limits(result.sizeBytes() / meanBlockBytes).stream()
            .filter(limit -> choice.isFree(limit.setting()));
  }

  /** On a sample even the present settings may just miss the goal. */
  private boolean isAsGood(Run run, KeyedRuns trials) {
    ResultRow other = trials.result(run);
    ResultRow present = trials.result(at(settings));
    return other != null
        && present != null
        && (goal.isMetBy(other) || !goal.isMetBy(present))
        && runsWell(other)
        && goal.of(other) <= SettingGains.AS_GOOD * goal.of(present);
  }

  /**
   * A limit that the user has typed may turn objects away on purpose. A miss during another's fetch
   * counts as not admitted too, but its bytes are written.
   */
  private boolean runsWell(ResultRow other) {
    return !dialect.mustStoreAll()
        || requireNonNull(other.notAdmittedMisses()) == 0
        || requireNonNull(other.writtenBytes()) == other.missedBytes()
        || !Stream.of("max-object", "whole-files").allMatch(choice::isFree);
  }

  private Run at(PolicySpec other) {
    return new Run(key.advised(), Sizer.spec(other, requireNonNull(result).sizeBytes()));
  }

  private PolicySpec with(PolicySpec start, Map<String, String> values) {
    PolicySpec changed = start;
    for (Map.Entry<String, String> value : values.entrySet()) {
      changed =
          choice.isFree(value.getKey()) ? changed.with(value.getKey(), value.getValue()) : changed;
    }
    return changed;
  }
}
