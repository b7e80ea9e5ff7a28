package dev.playhead.advise;

import dev.playhead.context.Context;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.spans.Keying;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs simulations under the cache keys that a search compares, and keeps their results. Where a
 * key tells no more apart than the objects do, it shares their trace.
 */
final class KeyedRuns {
  private final Context context;
  private final Workspace workspace;
  private final UrlCensus census;
  private final Map<Keying, Simulator> simulators = new EnumMap<>(Keying.class);
  private final Map<Run, ResultRow> results = new HashMap<>();

  /** A simulation under a key. */
  record Run(Keying keying, SimulationSpec spec) {}

  KeyedRuns(Context context, Workspace workspace) throws IOException {
    this.context = context;
    this.workspace = workspace;
    census = workspace.manifest().learnedUrls().census();
  }

  Simulator simulator(Keying keying) throws IOException {
    Simulator simulator = simulators.get(simplest(keying));
    if (simulator == null) {
      simulator = new Simulator(context, workspace, false, simplest(keying));
      simulators.put(simplest(keying), simulator);
    }
    return simulator;
  }

  /** Runs those that have no result yet. */
  void run(List<Run> runs, String step) throws IOException {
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
  }

  /** Null if it failed, or has not run. */
  @Nullable ResultRow result(Run run) {
    return results.get(new Run(simplest(run.keying()), run.spec()));
  }

  List<String> failures() {
    return simulators.values().stream().flatMap(each -> each.failures().stream()).toList();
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
