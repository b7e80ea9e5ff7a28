package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.stock.Dialect;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  private static final double AS_GOOD = 1.001;
  private static final double NOTICEABLY_LESS = 0.995;

  /** These describe the origin and the disk, and are nothing to set. */
  private static final Set<String> CIRCUMSTANCES =
      Set.of("latency", "origin-rate", "overhead", "block");

  final ServerChoice choice;
  final Dialect dialect;
  final List<Sizer.Candidate> variants;
  private final Goal goal;
  private final long meanBlockBytes;

  private PolicySpec settings;
  private @Nullable ResultRow result;

  ServerSearch(ServerChoice choice, Goal goal, Sizer sizer, Footprint footprint, boolean ranges) {
    this.choice = choice;
    this.goal = goal;
    dialect = Dialect.of(choice.name());
    meanBlockBytes = Math.max(1, footprint.bytes() / footprint.blocks());
    Map<String, String> lifted = new HashMap<>();
    dialect
        .limits(footprint.blocks())
        .forEach(
            limit -> lifted.put(limit.setting(), limit.values().get(limit.values().size() - 1)));
    variants =
        dialect.variants(ranges).stream()
            .map(variant -> with(with(choice.settings(), lifted), variant))
            .distinct()
            .map(variant -> sizer.server(variant, dialect.leastBytes(), this::runsWell))
            .toList();
    settings = variants.get(0).policy();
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
      ResultRow own = sized.get(variant);
      if (own != null && (result == null || goal.score(own) < WORTH_IT * goal.score(result))) {
        settings = variant.policy();
        result = own;
      }
    }
  }

  /** Each limit at each of its values. */
  Stream<SimulationSpec> eachLimit() {
    return limits()
        .flatMap(
            limit ->
                limit.values().stream().map(value -> at(settings.with(limit.setting(), value))));
  }

  /** The settings with each limit at the first value that does as well. */
  Stream<SimulationSpec> modest(Map<SimulationSpec, ResultRow> results) {
    Map<String, String> values = new HashMap<>();
    limits()
        .forEach(
            limit ->
                limit.values().stream()
                    .filter(
                        value -> isAsGood(results.get(at(settings.with(limit.setting(), value)))))
                    .findFirst()
                    .ifPresent(value -> values.put(limit.setting(), value)));
    return result == null ? Stream.empty() : Stream.of(at(with(settings, values)));
  }

  /** Takes the modest settings, unless together they do worse. */
  void settle(Map<SimulationSpec, ResultRow> results) {
    modest(results)
        .filter(spec -> isAsGood(results.get(spec)))
        .findFirst()
        .ifPresent(
            spec -> {
              settings = spec.policy();
              result = results.get(spec);
            });
  }

  /** The defaults together, but for what the user has typed, and each by itself. */
  Stream<SimulationSpec> defaults() {
    return result == null
        ? Stream.empty()
        : Stream.concat(
            Stream.of(at(choice.settings())),
            changed().map(parameter -> at(reset(settings, parameter))));
  }

  double withDefaults(Map<SimulationSpec, ResultRow> results) {
    ResultRow plain = result == null ? null : results.get(at(choice.settings()));
    return plain == null ? Double.NaN : goal.of(plain);
  }

  Map<String, String> gains(Map<SimulationSpec, ResultRow> results) {
    Map<String, String> gains = new HashMap<>();
    changed()
        .forEach(
            parameter -> {
              ResultRow without = results.get(at(reset(settings, parameter)));
              if (without != null) {
                gains.put(parameter.name(), gain(parameter, requireNonNull(result), without));
              }
            });
    return gains;
  }

  private String gain(Parameter parameter, ResultRow with, ResultRow without) {
    Goal.Measure measure = goal.measure();
    List<String> changes = new ArrayList<>();
    if (goal.of(without) > AS_GOOD * goal.of(with)
        || goal.of(without) < NOTICEABLY_LESS * goal.of(with)) {
      addChange(
          changes, measure.words, measure.format(goal.of(with)), measure.format(goal.of(without)));
    }
    if (measure == Goal.Measure.MISSES
        && Math.abs(
                (with.byteMissRatio() - with.missRatio())
                    - (without.byteMissRatio() - without.missRatio()))
            > 0.05) {
      addChange(
          changes,
          "byte miss ratio",
          Units.rounded(with.byteMissRatio()),
          Units.rounded(without.byteMissRatio()));
    }
    if (parameter.name().equals("min-uses")) {
      addChange(changes, "writes", written(with), written(without));
    }
    if (!changes.isEmpty()) {
      return "with the default, " + String.join(", and ", changes) + ".";
    }
    return Set.of("lock", "collapse").contains(parameter.name())
            && settings.text("latency").equals("0s")
        ? "concurrent misses share a fetch. --servers "
            + choice.name()
            + ":latency=200ms shows the gain."
        : "the default does as well on this log.";
  }

  private static void addChange(List<String> changes, String what, String with, String without) {
    if (!with.equals(without)) {
      changes.add("the " + what + " would be " + without + " instead of " + with);
    }
  }

  private static String written(ResultRow result) {
    return Units.formatBytes((double) requireNonNull(result.writtenBytes()));
  }

  private Stream<Parameter> changed() {
    return settings.type().parameters().stream()
        .filter(
            parameter ->
                settings.number(parameter) != parameter.fallback()
                    && !CIRCUMSTANCES.contains(parameter.name()));
  }

  private static PolicySpec reset(PolicySpec settings, Parameter parameter) {
    return settings.with(parameter.name(), parameter.format(parameter.fallback()));
  }

  private Stream<Dialect.Limit> limits() {
    return result == null
        ? Stream.empty()
        : dialect.limits(result.sizeBytes() / meanBlockBytes).stream()
            .filter(limit -> choice.isFree(limit.setting()));
  }

  private boolean isAsGood(@Nullable ResultRow other) {
    return other != null
        && goal.isMetBy(other)
        && runsWell(other)
        && goal.of(other) <= AS_GOOD * goal.of(requireNonNull(result));
  }

  /** A limit that the user has typed may turn objects away on purpose. */
  private boolean runsWell(ResultRow other) {
    return !dialect.mustStoreAll()
        || requireNonNull(other.notAdmittedMisses()) == 0
        || !Stream.of("max-object", "collapse", "whole-files").allMatch(choice::isFree);
  }

  private SimulationSpec at(PolicySpec other) {
    return Sizer.spec(other, requireNonNull(result).sizeBytes());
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
