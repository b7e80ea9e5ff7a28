package dev.playhead.advise;

import dev.playhead.context.Context;
import dev.playhead.replay.requests.RenditionDrop;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs simulations under the cache keys that a search compares, and keeps their results. Where a
 * key tells no more apart than the objects do, it shares their trace.
 */
final class KeyedRuns {
  private final IOFunction<Keying, Simulator> maker;
  private final UrlCensus census;
  private final Map<Keying, Simulator> simulators = new EnumMap<>(Keying.class);
  private final Map<Run, ResultRow> results = new HashMap<>();

  /** A simulation under a key. */
  record Run(Keying keying, SimulationSpec spec) {}

  KeyedRuns(Context context, Workspace workspace) throws IOException {
    this(
        keying -> new Simulator(context, workspace, false, keying),
        workspace.manifest().learnedUrls().census());
  }

  private KeyedRuns(IOFunction<Keying, Simulator> maker, UrlCensus census) {
    this.maker = maker;
    this.census = census;
  }

  /** The same on a sample of the objects, where the log is large enough for that to pay. */
  Optional<KeyedRuns> forSearching() throws IOException {
    Simulator whole = simulator(Keying.OBJECTS);
    return whole
        .forSearching(Keying.OBJECTS)
        .map(unused -> new KeyedRuns(keying -> whole.forSearching(keying).orElseThrow(), census));
  }

  /** The same on the whole log, whose titles lack a rendition. */
  KeyedRuns without(String name, RenditionDrop drop) {
    return new KeyedRuns(keying -> simulator(keying).without(name, drop), census);
  }

  Simulator simulator(Keying keying) throws IOException {
    Simulator simulator = simulators.get(simplest(keying));
    if (simulator == null) {
      simulator = maker.apply(simplest(keying));
      simulators.put(simplest(keying), simulator);
    }
    return simulator;
  }

  /** Runs those that have no result yet, and returns the results of all that have not failed. */
  Map<Run, ResultRow> run(List<Run> runs, String step) throws IOException {
    for (Keying keying : Keying.values()) {
      List<SimulationSpec> specs =
          runs.stream()
              .filter(run -> simplest(run.keying()) == keying && result(run) == null)
              .map(Run::spec)
              .toList();
      if (!specs.isEmpty()) {
        simulator(keying)
            .run(specs, step)
            .forEach((spec, result) -> results.put(new Run(keying, spec), result));
      }
    }
    Map<Run, ResultRow> found = new HashMap<>();
    runs.forEach(run -> found.compute(run, (key, unused) -> result(key)));
    return found;
  }

  /** Null if it failed, or has not run. */
  @Nullable ResultRow result(Run run) {
    return results.get(new Run(simplest(run.keying()), run.spec()));
  }

  List<String> failures() {
    return simulators.values().stream().flatMap(each -> each.failures().stream()).toList();
  }

  boolean shareTrace(Keying one, Keying other) {
    return simplest(one) == simplest(other);
  }

  private Keying simplest(Keying keying) {
    long keyed =
        switch (keying) {
          case OBJECTS -> 0;
          case ADVISED -> census.count(UrlCensus.Count.WITH_ADVISED_KEY);
          case LOGGED -> census.count(UrlCensus.Count.WITH_LOGGED_KEY);
        };
    return keyed == 0 ? Keying.OBJECTS : keying;
  }
}
