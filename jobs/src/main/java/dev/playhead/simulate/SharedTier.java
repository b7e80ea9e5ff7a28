package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.traces.CompiledTraces;
import dev.playhead.workspace.traces.SpanRow;
import dev.playhead.workspace.traces.Spans;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * What lies behind a cache at each server. The edges run once, and what they fetch is compiled into
 * a trace, on which any number of shared caches can be tried.
 *
 * @param edges the result of all the edges
 */
@Internal
public record SharedTier(Simulator simulator, ResultRow edges, TraceFiles fetches) {
  /**
   * A shared cache's result.
   *
   * @param requests the requests that reach it
   * @param both has the viewers' requests and bytes, and the shared cache's size, misses and costs
   */
  public record Shared(long requests, ResultRow both) implements Serializable {}

  /**
   * The folder is for scratch files. With {@code joined}, the slices for one viewer's request count
   * as one request.
   */
  public static SharedTier behind(
      Context context, Simulator simulator, SimulationSpec spec, boolean joined, Location folder)
      throws IOException {
    TaskPlanner planner = simulator.planner();
    List<TraceFiles> inputs = simulator.traces();
    Location outcomes = folder.child("outcomes");
    List<Producer<SpanRow>> fetches = new ArrayList<>();
    for (TraceFiles input : inputs) {
      int number = fetches.size();
      Replay replay = planner.replay(spec, input);
      Location file = outcomes.child(Integer.toString(number));
      simulator.runner().requireFits(replay.needs());
      fetches.add(rows -> new Edge(replay, joined, number, file, rows).run());
    }
    JavaSparkContext spark = context.begin("Simulating the edges: " + spec);
    CompiledTraces fetched =
        planner
            .traces()
            .compileFetches(
                spark,
                folder,
                new Spans(
                    fetches,
                    false,
                    inputs.stream().mapToLong(edge -> edge.cache.blockRequests()).sum(),
                    1,
                    List.of()));
    Scenario scenario = planner.scenario();
    Footprint footprint = planner.totals().footprint();
    String policy = spec.policy().toString();
    CacheSize size = spec.size();
    ResultRow result =
        Tasks.map(
                spark,
                List.of(inputs.size()),
                count ->
                    SimulationRows.of(
                            new SimulationSpec(PolicySpec.parse(policy), size, 1),
                            scenario,
                            FanOut.sum(outcomes, count),
                            footprint,
                            null,
                            false)
                        .result())
            .get(0);
    return new SharedTier(simulator, result, fetched.traces().get(0));
  }

  /** It runs within the first step of compiling the shared cache's trace, and so never travels. */
  private record Edge(
      Replay replay, boolean joined, int number, Location outcome, Consumer<SpanRow> fetches)
      implements Cell<Boolean> {
    void run() throws IOException {
      Pass.Reply reply = new Pass(List.of(this)).run(Set.of(), true).get(0);
      if (reply.value() == null) {
        throw new IllegalStateException(replay.policy() + " failed: " + reply.failure());
      }
    }

    @Override
    public Needs needs() {
      return replay.needs();
    }

    @Override
    public Running<Boolean> start(Demand demand) {
      Simulation simulation = replay.start(demand);
      AtomicLong order = new AtomicLong();
      return new Running<>(
          batch -> {
            simulation.serve(batch);
            simulation.forward(
                batch,
                joined,
                span ->
                    fetches.accept(new SpanRow("", span, number, order.incrementAndGet(), null)));
          },
          () -> {
            ObjectFiles.write(outcome, simulation.finish());
            return true;
          });
    }
  }

  public Map<SimulationSpec, Shared> run(List<SimulationSpec> specs, String step)
      throws IOException {
    TaskPlanner planner = simulator.planner();
    Scenario scenario = planner.scenario();
    Footprint footprint = planner.totals().footprint();
    ResultRow viewers = edges;
    Map<SimulationSpec, Runner.Pending<Shared>> pending = new LinkedHashMap<>();
    for (SimulationSpec spec : specs) {
      String policy = spec.policy().toString();
      CacheSize size = spec.size();
      pending.put(
          spec,
          simulator
              .runner()
              .add(
                  planner
                      .replay(spec, fetches)
                      .giving(
                          outcome ->
                              new Shared(
                                  outcome.counts().requests(),
                                  SimulationRows.of(
                                          new SimulationSpec(PolicySpec.parse(policy), size, 1),
                                          scenario,
                                          outcome.outOf(viewers.requests(), viewers.bytes()),
                                          footprint,
                                          null,
                                          false)
                                      .result()))));
    }
    simulator.runner().run(step);
    Map<SimulationSpec, Shared> results = new LinkedHashMap<>();
    pending.forEach((spec, result) -> results.put(spec, result.require()));
    return results;
  }
}
