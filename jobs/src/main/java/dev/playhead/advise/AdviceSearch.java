package dev.playhead.advise;

import dev.playhead.advise.stock.Deployment;
import dev.playhead.advise.stock.Prescription;
import dev.playhead.api.InputException;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.Simulator;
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
 * @param prescriber writes the configurations
 * @param caveats the warnings that hold for every row
 */
record AdviceSearch(
    EdgeFleet fleet, Goal goal, double audience, Prescriber prescriber, List<String> caveats) {
  /**
   * What was found for the caches as they stand.
   *
   * @param lru null if that meets the goal at no size
   * @param rowMaker makes rows that can be compared with these
   */
  record Answer(
      List<AdviceRow> rows,
      List<ConfigurationRow> pieces,
      List<ServerSearch> servers,
      List<PolicySpec> policies,
      @Nullable ResultRow lru,
      AdviceRows rowMaker) {}

  /** The first policy is LRU. */
  Answer run(List<ServerChoice> choices, List<PolicySpec> policies) throws IOException {
    KeyedRuns runs = fleet.runs;
    Deployment deployment = prescriber.deployment();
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
              choice,
              deployment.access(),
              ServerKey.of(choice, prescriber.urls(), deployment),
              sizer,
              prescriber.ranges()));
    }
    List<Sizer.Candidate> variants =
        servers.stream().flatMap(server -> server.variants.stream()).toList();
    List<Sizer.Candidate> plain =
        policies.stream().map(policy -> sizer.policy(policy, simulator.footprint())).toList();
    KeyedRuns sample = sizer.sample();
    if (sample != null) {
      sample.run(
          variants.stream()
              .filter(variant -> !variant.needsStreams())
              .map(Sizer.Candidate::unlimited)
              .toList(),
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
    List<ServerSearch> unsettled =
        new ArrayList<>(
            servers.stream()
                .filter(server -> sample == null || server.settings().needsWholeVideos())
                .toList());
    if (sample != null) {
      unsettled.addAll(
          searchLimits(
              servers.stream().filter(server -> !unsettled.contains(server)).toList(), sample));
    }
    searchLimits(unsettled, runs);
    List<String> unmeasured =
        measureGains(servers, sample == null ? List.of(runs) : List.of(runs, sample));

    ResultRow lru = sized.get(plain.get(0));
    AdviceRows advice =
        new AdviceRows(
            goal,
            audience,
            fleet.layout(),
            goal.floor(everything),
            lru == null ? Double.NaN : (double) fleet.edges * lru.sizeBytes(),
            simulator.warmsUp());
    List<AdviceRow> serverRows = new ArrayList<>();
    List<ConfigurationRow> pieces = new ArrayList<>();
    for (ServerSearch server : servers) {
      List<String> notes = new ArrayList<>(caveats);
      notes.addAll(new KeyCaveats(prescriber.urls(), runs, audience != 1).of(server.key));
      ResultRow result = server.result();
      if (result == null) {
        serverRows.add(
            advice.of(
                server.choice.settings(),
                null,
                AdviceRows.ServerColumns.of(deployment.access()),
                notes));
        continue;
      }
      Prescriber.Written written =
          prescriber.single(
              server.settings(),
              result.sizeBytes(),
              simulator.shards(),
              server.key.rule(),
              server
                  .gains()
                  .sentences(server.choice.name(), server.settings().text("latency").equals("0s")));
      notes.addAll(written.caveats());
      notes.addAll(unmeasured);
      pieces.addAll(written.pieces());
      serverRows.add(
          advice.of(
              server.settings(), fleet.asItStands(result), comparedWithDefaults(server), notes));
    }
    List<AdviceRow> policyRows = new ArrayList<>();
    for (Sizer.Candidate policy : plain) {
      ResultRow result = sized.get(policy);
      policyRows.add(
          advice.of(
              policy.policy(),
              result == null ? null : fleet.asItStands(result),
              AdviceRows.ServerColumns.NONE,
              caveats));
    }
    return new Answer(
        Stream.concat(ranked(serverRows.stream()), ranked(policyRows.stream())).toList(),
        List.copyOf(pieces),
        servers,
        policies,
        lru,
        advice);
  }

  /** A twin has no URLs, so it cannot show what a default key with tokens would do. */
  private AdviceRows.ServerColumns comparedWithDefaults(ServerSearch server) {
    boolean knowsDefaultKey =
        audience == 1 || prescriber.urls().census().count(UrlCensus.Count.WITH_LOGGED_KEY) == 0;
    SettingGains gains = server.gains();
    return new AdviceRows.ServerColumns(
        Deployment.word(prescriber.deployment().access()),
        knowsDefaultKey ? server.withDefaults() : Double.NaN,
        gains.measureWithout(Prescription.KEY),
        gains.largest());
  }

  /** Returns the servers for which the whole log does not confirm what the trials have given. */
  private List<ServerSearch> searchLimits(List<ServerSearch> servers, KeyedRuns trials)
      throws IOException {
    trials.run(
        servers.stream().flatMap(ServerSearch::eachLimit).toList(),
        "Searching the servers' limits");
    fleet.runs.run(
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
}
