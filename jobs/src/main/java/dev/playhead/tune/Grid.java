package dev.playhead.tune;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.context.Settings;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.simulate.Course;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** A policy, and the values to try for some of its parameters. */
record Grid(PolicySpec base, List<Axis> axes) {
  /** As the values of ABM's threshold, it asks for the range of the log's own δ. */
  private static final String AUTO = "auto";

  private static final String THRESHOLD = "threshold";
  private static final int AUTO_POINTS = 10;

  /**
   * Without a policy it is ABM's. Without values, ABM's threshold follows the log, and PIC has its
   * grid file.
   */
  static Grid of(Settings settings) {
    String policy = settings.has("tune.policy") ? settings.text("tune.policy") : "abm";
    PolicySpec base = PolicySpec.parse(policy);
    Map<String, String> values = settings.map("tune.grid");
    if (values.isEmpty()) {
      values =
          new TreeMap<>(
              switch (base.name()) {
                case "abm" -> Map.of(THRESHOLD, AUTO);
                case "pic" -> settings.with(Settings.bundled("pic", "grids")).map("tune.grid");
                default -> Map.<String, String>of();
              });
      values.keySet().removeIf(name -> policy.contains(name));
    }
    if (values.isEmpty()) {
      throw new InputException(
          base.type().parameters().isEmpty()
              ? base.name() + " has no parameters to tune."
              : "Name what to vary, as in --grid NAME=0.1,0.2. "
                  + base.name()
                  + " takes: "
                  + base.type().parameters().stream().map(Parameter::name).collect(joining(", "))
                  + ".");
    }
    Grid grid =
        new Grid(
            base,
            values.entrySet().stream()
                .map(entry -> new Axis(base.parameter(entry.getKey()), entry.getValue()))
                .toList());
    if (grid.axes.stream()
        .anyMatch(
            axis ->
                isAuto(axis)
                    && !(base.name().equals("abm") && axis.parameter().name().equals(THRESHOLD)))) {
      throw new InputException("Only abm's threshold can be 'auto'. Give the other values.");
    }
    return grid;
  }

  /** At most, and without making them. */
  double count() {
    return axes.stream()
        .mapToDouble(axis -> isAuto(axis) ? AUTO_POINTS + 2 : axis.count())
        .reduce(1, (a, b) -> a * b);
  }

  List<PolicySpec> settings() {
    List<PolicySpec> grid = List.of(base);
    for (Axis axis : axes) {
      grid =
          grid.stream()
              .flatMap(
                  spec ->
                      axis.values().stream()
                          .map(value -> spec.with(axis.parameter().name(), value)))
              .distinct()
              .toList();
    }
    return grid;
  }

  /**
   * With the parameters that are searched at their defaults. It competes even where the grid lacks
   * it.
   */
  PolicySpec untuned() {
    PolicySpec untuned = base;
    for (Axis axis : axes) {
      untuned = untuned.withDefault(axis.parameter());
    }
    return untuned;
  }

  /** The values of the parameters searched, as {@code threshold=0.01:window=300}. */
  String describe(PolicySpec setting) {
    return axes.stream()
        .map(Axis::parameter)
        .map(parameter -> parameter.name() + "=" + parameter.format(setting.number(parameter)))
        .collect(joining(":"));
  }

  /**
   * Runs ABM at each size if its threshold is to follow the log, since δ depends on what the cache
   * holds.
   */
  Grid resolved(Context context, Workspace workspace, List<CacheSize> sizes) throws IOException {
    if (axes.stream().noneMatch(Grid::isAuto)) {
      return this;
    }
    Context detailed = context.with("simulate.detailed-videos", 1000).withProgress(Progress.SILENT);
    context.progress().step("Measuring the log's δ");
    Simulator simulator = new Simulator(detailed, workspace, true);
    List<SimulationSpec> pilots =
        List.copyOf(
            simulator
                .run(SimulationSpec.grid(List.of(base.with(THRESHOLD, "0")), sizes), "Measuring δ")
                .keySet());
    double[] deltas =
        Course.read(detailed, simulator, pilots).values().stream()
            .flatMap(course -> course.deltas().stream())
            .mapToDouble(Double::doubleValue)
            .filter(delta -> delta > 0)
            .toArray();
    if (deltas.length == 0) {
      context
          .progress()
          .warn(
              "δ is 0 throughout: no viewer loops within the cache's reach. The threshold can only"
                  + " choose between LRU (0) and DISTANCE (any other).");
    }
    return new Grid(
        base,
        axes.stream()
            .map(
                axis ->
                    isAuto(axis)
                        ? new Axis(
                            axis.parameter(), thresholds(deltas, axis.parameter().fallback()))
                        : axis)
            .toList());
  }

  /**
   * 0 gives every video to LRU, and the last every video to DISTANCE. The rest span the δ that
   * occur.
   */
  private static String thresholds(double[] deltas, double fallback) {
    if (deltas.length == 0) {
      return "0," + Units.plain(fallback);
    }
    double low = StatUtils.percentile(deltas, 2);
    double high = StatUtils.percentile(deltas, 98);
    DoubleStream between =
        IntStream.range(0, AUTO_POINTS)
            .mapToDouble(i -> low * StrictMath.pow(high / low, i / (AUTO_POINTS - 1.0)));
    return DoubleStream.concat(
            DoubleStream.of(0, Math.min(1, 1.01 * StatUtils.max(deltas))), between)
        .sorted()
        .mapToObj(Units::rounded)
        .distinct()
        .collect(joining(","));
  }

  private static boolean isAuto(Axis axis) {
    return axis.text().strip().equals(AUTO);
  }
}
