package dev.playhead.advise;

import dev.playhead.advise.stock.Deployment;
import dev.playhead.advise.stock.MediaScope;
import dev.playhead.advise.stock.Prescription;
import dev.playhead.api.InputException;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Ranges;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.Simulator;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes all servers and policies through the steps of the search together.
 *
 * @param ranges whether the service has files that are read in byte ranges
 * @param urls those of the log, also where a twin is simulated
 * @param caveats those that hold for every row
 */
record AdviceSearch(
    KeyedRuns runs,
    Goal goal,
    double audience,
    boolean ranges,
    LearnedUrls urls,
    Deployment deployment,
    List<String> caveats) {

  /** The first policy is LRU. */
  Advise.Result run(
      List<ServerChoice> choices, List<PolicySpec> policies, List<FindingRow> findings)
      throws IOException {
    Simulator simulator = runs.simulator(Keying.OBJECTS);
    Sizer sizer =
        new Sizer(
            runs,
            goal.canBeSampled() ? runs.forSearching().orElse(null) : null,
            goal,
            simulator.shards());
    List<ServerSearch> servers = new ArrayList<>();
    for (ServerChoice choice : choices) {
      servers.add(
          new ServerSearch(
              choice, deployment.access(), ServerKey.of(choice, urls, deployment), sizer, ranges));
    }
    List<Sizer.Candidate> variants =
        servers.stream().flatMap(server -> server.variants.stream()).toList();
    List<Sizer.Candidate> plain =
        policies.stream().map(policy -> sizer.policy(policy, simulator.footprint())).toList();
    KeyedRuns sample = sizer.sample();
    if (sample != null) {
      sample.run(
          variants.stream().map(Sizer.Candidate::unlimited).toList(),
          "Finding the compulsory misses on a sample");
    }
    runs.run(
        Stream.concat(
                Stream.of(plain.get(0)),
                variants.stream().filter(variant -> !canMeetGoal(variant, sample)))
            .map(Sizer.Candidate::unlimited)
            .toList(),
        "Finding the compulsory misses");
    ResultRow everything = runs.result(plain.get(0).unlimited());
    if (everything == null) {
      throw new IllegalStateException(runs.failures().get(0));
    }
    // A server that fetches slices ahead can miss less than the first requests.
    Map<Sizer.Candidate, ResultRow> sized =
        sizer.search(
            Stream.concat(
                    plain.stream().filter(policy -> goal.isMetBy(everything)).map(List::of),
                    servers.stream()
                        .map(
                            server ->
                                server.variants.stream()
                                    .filter(
                                        variant ->
                                            canMeetGoal(variant, sample)
                                                || canMeetGoal(variant, runs))
                                    .toList()))
                .toList());
    servers.forEach(server -> server.choose(sized));
    searchLimits(sample == null ? servers : searchLimits(servers, sample), runs);
    List<String> unmeasured =
        measureGains(servers, sample == null ? List.of(runs) : List.of(runs, sample));

    ResultRow lru = sized.get(plain.get(0));
    AdviceRows advice =
        new AdviceRows(
            goal,
            audience,
            goal.isCheapest() ? everything.missRatio() : goal.of(everything),
            lru == null ? Double.NaN : (double) lru.sizeBytes(),
            simulator.warmsUp(),
            audience == 1 || urls.census().count(UrlCensus.Count.WITH_LOGGED_KEY) == 0);
    List<AdviceRow> serverRows = new ArrayList<>();
    List<ConfigurationRow> pieces = new ArrayList<>();
    for (ServerSearch server : servers) {
      List<String> notes = new ArrayList<>(caveats);
      notes.addAll(new KeyCaveats(urls, runs, audience != 1).of(server.key));
      if (server.result() != null) {
        Prescription prescription = prescription(server, simulator.shards());
        notes.addAll(server.dialect.caveats(prescription, ranges));
        notes.addAll(modelCaveats(server));
        notes.addAll(unmeasured);
        pieces.addAll(configuration(server, prescription, simulator.shards()));
      }
      serverRows.add(advice.ofServer(server, deployment.access(), notes));
    }
    Stream<AdviceRow> policyRows =
        plain.stream().map(policy -> advice.ofPolicy(policy.policy(), sized.get(policy), caveats));
    return new Advise.Result(
        Stream.concat(ranked(serverRows.stream()), ranked(policyRows)).toList(),
        runs.failures(),
        List.copyOf(pieces),
        findings);
  }

  /** Returns the servers for which the whole log does not confirm what the trials have given. */
  private List<ServerSearch> searchLimits(List<ServerSearch> servers, KeyedRuns trials)
      throws IOException {
    trials.run(
        servers.stream().flatMap(ServerSearch::eachLimit).toList(),
        "Searching the servers' limits");
    runs.run(
        servers.stream().flatMap(server -> server.modest(trials)).toList(),
        "Checking the settings together");
    List<ServerSearch> unconfirmed = new ArrayList<>();
    for (ServerSearch server : servers) {
      if (!server.settle(trials)) {
        unconfirmed.add(server);
      }
    }
    return unconfirmed;
  }

  private boolean canMeetGoal(Sizer.Candidate variant, @Nullable KeyedRuns trials) {
    ResultRow unlimited = trials == null ? null : trials.result(variant.unlimited());
    return unlimited != null && goal.isMetBy(unlimited);
  }

  /**
   * Under a default key every request may be an object, which may not fit the memory. The advice
   * stands without that comparison, so this returns the refusal as a caveat.
   */
  private static List<String> measureGains(List<ServerSearch> servers, List<KeyedRuns> all)
      throws IOException {
    try {
      for (KeyedRuns trials : all) {
        trials.run(
            servers.stream().flatMap(server -> server.defaults(trials)).toList(),
            "Measuring what each setting gains");
      }
      return List.of();
    } catch (InputException e) {
      return List.of("The defaults could not all be compared. " + e.getMessage());
    }
  }

  private Stream<AdviceRow> ranked(Stream<AdviceRow> rows) {
    return rows.sorted(
        Comparator.comparingDouble(
            row ->
                row.sizeBytes() == null
                    ? Double.POSITIVE_INFINITY
                    : goal.isCheapest() ? row.monthlyCost() : (double) row.sizeBytes()));
  }

  private List<String> modelCaveats(ServerSearch server) {
    List<String> notes = new ArrayList<>();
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
    if (urls.hasLiveStreams()) {
      notes.add(
          "The log has live streams. If an encoder uses its names again after a restart, give a"
              + " lifetime that is shorter than that with --ttl.");
    }
    return notes;
  }

  private Prescription prescription(ServerSearch server, int shards) {
    SettingGains gains = server.gains();
    return new Prescription(
        server.settings(),
        gains.with().sizeBytes() / shards,
        gains.sentences(server.choice.name(), server.settings().text("latency").equals("0s")),
        server.key.rule(),
        MediaScope.of(urls.census(), deployment.hosts()),
        deployment);
  }

  private static List<ConfigurationRow> configuration(
      ServerSearch server, Prescription prescription, int shards) {
    String each = shards > 1 ? ", on each of " + shards + " shards" : "";
    return server.dialect.write(prescription).stream()
        .map(
            snippet ->
                new ConfigurationRow(
                    server.choice.name(),
                    server.settings().toString(),
                    snippet.file,
                    snippet.place + each,
                    snippet.text()))
        .toList();
  }
}
