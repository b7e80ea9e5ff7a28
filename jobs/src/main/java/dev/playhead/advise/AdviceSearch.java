package dev.playhead.advise;

import dev.playhead.advise.stock.Prescription;
import dev.playhead.advise.stock.UrlKey;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Ranges;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.workspace.Manifest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Takes all servers and policies through the steps of the search together.
 *
 * @param ranges whether the service has files that are read in byte ranges
 * @param folder where the configuration puts the cache, or empty for each server's usual place
 * @param caveats those that hold for every row
 */
record AdviceSearch(
    Simulator simulator,
    Goal goal,
    double audience,
    boolean ranges,
    Manifest.LearnedUrls urls,
    String folder,
    List<String> caveats) {
  /** The first policy is LRU. */
  Advise.Result run(List<ServerChoice> choices, List<PolicySpec> policies) throws IOException {
    Sizer sizer = new Sizer(simulator, goal);
    List<ServerSearch> servers =
        choices.stream()
            .map(choice -> new ServerSearch(choice, goal, sizer, simulator.footprint(), ranges))
            .toList();
    List<Sizer.Candidate> variants =
        servers.stream().flatMap(server -> server.variants.stream()).toList();
    List<Sizer.Candidate> plain = policies.stream().map(sizer::policy).toList();
    Map<PolicySpec, ResultRow> unlimited =
        sizer.unlimited(
            Stream.concat(
                    Stream.of(policies.get(0)), variants.stream().map(Sizer.Candidate::policy))
                .toList());
    ResultRow everything = unlimited.get(policies.get(0));
    if (everything == null) {
      throw new IllegalStateException(simulator.failures().get(0));
    }
    // A server that fetches slices ahead can miss less than the first requests.
    Map<Sizer.Candidate, ResultRow> sized =
        sizer.search(
            Stream.concat(
                    plain.stream().filter(policy -> goal.isMetBy(everything)),
                    variants.stream()
                        .filter(
                            variant ->
                                unlimited.containsKey(variant.policy())
                                    && goal.isMetBy(unlimited.get(variant.policy()))))
                .toList());
    servers.forEach(server -> server.choose(sized));
    Map<SimulationSpec, ResultRow> results = new HashMap<>();
    simulate(servers, ServerSearch::eachLimit, "Searching the servers' limits", results);
    simulate(servers, server -> server.modest(results), "Checking the settings together", results);
    servers.forEach(server -> server.settle(results));
    simulate(servers, ServerSearch::defaults, "Measuring what each setting gains", results);

    ResultRow lru = sized.get(plain.get(0));
    AdviceRows advice =
        new AdviceRows(
            goal,
            audience,
            goal.isCheapest() ? everything.missRatio() : goal.of(everything),
            lru == null ? Double.NaN : (double) lru.sizeBytes(),
            simulator.warmsUp());
    List<AdviceRow> rows =
        Stream.concat(
                ranked(
                    servers.stream()
                        .map(
                            server ->
                                advice.of(
                                    server.result() == null
                                        ? server.choice.settings()
                                        : server.settings(),
                                    server.result(),
                                    server.withDefaults(results),
                                    caveats(server)))),
                ranked(
                    plain.stream()
                        .map(
                            policy ->
                                advice.of(
                                    policy.policy(), sized.get(policy), Double.NaN, caveats))))
            .toList();
    return new Advise.Result(
        rows,
        simulator.failures(),
        servers.stream().flatMap(server -> configuration(server, results)).toList());
  }

  private void simulate(
      List<ServerSearch> servers,
      Function<ServerSearch, Stream<SimulationSpec>> wanted,
      String step,
      Map<SimulationSpec, ResultRow> results)
      throws IOException {
    results.putAll(
        simulator.run(
            servers.stream().flatMap(wanted).filter(spec -> !results.containsKey(spec)).toList(),
            step));
  }

  private Stream<AdviceRow> ranked(Stream<AdviceRow> rows) {
    return rows.sorted(
        Comparator.comparingDouble(
            row ->
                row.sizeBytes() == null
                    ? Double.POSITIVE_INFINITY
                    : goal.isCheapest() ? row.monthlyCost() : (double) row.sizeBytes()));
  }

  private List<String> caveats(ServerSearch server) {
    List<String> notes = new ArrayList<>(caveats);
    notes.addAll(server.dialect.caveats(ranges));
    if (ranges
        && Servers.of(server.settings().type())
            .orElseThrow()
            .ranges()
            .apply(server.settings())
            .equals(Ranges.WHOLE_FILES)) {
      notes.add(
          "A range fetches its whole file here, and on real servers such traffic was predicted only"
              + " to about 10%. It is more still if files are longer than the log shows.");
    }
    if (urls.layouts().stream().anyMatch(layout -> layout.numbering().live())) {
      notes.add(
          "The log has live streams. If an encoder uses its names again after a restart, give a"
              + " lifetime that is shorter than that with --ttl.");
    }
    return notes;
  }

  private Stream<ConfigurationRow> configuration(
      ServerSearch server, Map<SimulationSpec, ResultRow> results) {
    ResultRow result = server.result();
    if (result == null) {
      return Stream.empty();
    }
    String each = simulator.shards() > 1 ? ", on each of " + simulator.shards() + " shards" : "";
    return server
        .dialect
        .write(
            new Prescription(
                server.settings(),
                result.sizeBytes() / simulator.shards(),
                server.gains(results),
                UrlKey.of(urls),
                folder))
        .stream()
        .filter(snippet -> !snippet.isEmpty())
        .map(
            snippet ->
                new ConfigurationRow(
                    server.choice.name(),
                    server.settings().toString(),
                    snippet.file,
                    snippet.place + each,
                    snippet.text()));
  }
}
