package dev.playhead.advise;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.advise.KeyedRuns.Run;
import dev.playhead.advise.stock.Access;
import dev.playhead.advise.stock.Deployment;
import dev.playhead.advise.stock.Dialect;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.AccessCheck;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SharedTier;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Simulates each thing that an operator could change by itself, against the cache as it is now, and
 * ranks them by the goal's measure.
 *
 * @param latency of the origin, for prefetching
 */
record ChangeSearch(
    EdgeFleet fleet,
    Goal goal,
    Prescriber prescriber,
    AdviceSearch.Answer advised,
    PresentCache present,
    String latency) {
  private static final Set<String> STOCK_POLICIES = Set.of("lru", "fifo", "gdsf", "lfuda");

  /** The first row is the present cache. Empty if that fails. */
  List<ChangeRow> run(CatalogueSurvey catalogue) throws IOException {
    Outlook now = simulate(present.run(), "Simulating the cache as it is").orElse(null);
    if (now == null) {
      return List.of();
    }
    List<Proposal> proposals = new ArrayList<>(ofServers());
    // While the key holds tokens, nothing else can make a hit.
    if (!present.keepsTokens()) {
      proposals.addAll(ofLayouts());
      ofPrefetching().ifPresent(proposals::add);
      proposals.addAll(ofRenditions(catalogue.drops(), now));
    }
    List<IdleTitleRow> idle = catalogue.idle();
    if (!idle.isEmpty()) {
      proposals.add(
          new Proposal(
              Proposal.Kind.TITLES,
              "",
              now,
              Prescriber.Written.NOTHING,
              new Proposal.Savings(
                  null,
                  idle.stream()
                      .mapToLong(title -> Objects.requireNonNullElse(title.storedBytes(), 0L))
                      .sum(),
                  (long) idle.size(),
                  null,
                  Double.NaN)));
    }
    proposals.sort(Comparator.comparingDouble(proposal -> goal.of(proposal.outlook())));
    ofPolicies().ifPresent(proposals::add);

    List<ChangeRow> rows = new ArrayList<>();
    rows.add(
        new Proposal(
                Proposal.Kind.NOW,
                Deployment.word(present.source()),
                now,
                new Prescriber.Written(List.of(), present.caveats()))
            .row(0, now, goal));
    proposals.stream()
        .filter(proposal -> proposal.isWorthNaming(now, goal))
        .forEach(proposal -> rows.add(proposal.row(rows.size(), now, goal)));
    return rows;
  }

  /** The advised settings at the present size and at their own, and the best other server. */
  private List<Proposal> ofServers() throws IOException {
    Map<ServerSearch, Run> runs = new LinkedHashMap<>();
    advised.servers().stream()
        .filter(server -> present.bytes() >= server.dialect.leastBytes())
        .forEach(
            server ->
                runs.put(
                    server,
                    new Run(server.key.advised(), Sizer.spec(server.settings(), present.bytes()))));
    Map<Run, ResultRow> results =
        fleet.runs.run(List.copyOf(runs.values()), "Simulating the advised settings");
    List<Proposal> proposals = new ArrayList<>();
    List<Proposal> others = new ArrayList<>();
    for (ServerSearch server : advised.servers()) {
      boolean isPresent = server.choice.name().equals(present.settings().name());
      ResultRow result = results.get(runs.get(server));
      // Fewer misses are no gain if they draw more from the origin than no cache would.
      if (result != null && result.byteMissRatio() <= 1) {
        (isPresent ? proposals : others)
            .add(
                ofServer(
                    isPresent ? Proposal.Kind.SETTINGS : Proposal.Kind.SERVER, server, result));
      }
      ResultRow sized = server.result();
      if (isPresent
          && sized != null
          && Math.abs(sized.sizeBytes() - present.bytes()) > SizeSearch.STEP * present.bytes()) {
        proposals.add(ofServer(Proposal.Kind.SIZE, server, sized));
      }
    }
    best(others).ifPresent(proposals::add);
    return proposals;
  }

  private Proposal ofServer(Proposal.Kind kind, ServerSearch server, ResultRow result)
      throws IOException {
    return new Proposal(
        kind,
        kind == Proposal.Kind.SERVER ? server.choice.name() : differences(server),
        fleet.asItStands(result),
        prescriber.single(server.settings(), result.sizeBytes(), 1, server.key.rule(), Map.of()));
  }

  /** The advised settings that the present cache lacks. */
  private String differences(ServerSearch server) {
    Stream<String> settings =
        server.settings().type().parameters().stream()
            .filter(
                parameter ->
                    !ServerSearch.CIRCUMSTANCES.contains(parameter.name())
                        && server.settings().number(parameter)
                            != present.settings().number(parameter))
            .map(parameter -> parameter.name() + "=" + server.settings().text(parameter.name()));
    return Stream.concat(
            present.keepsTokens() && server.key.rule().dropsTokens()
                ? Stream.of("a key without tokens")
                : Stream.empty(),
            settings)
        .collect(joining(", "));
  }

  /** The shield is as large as the edges together. */
  private List<Proposal> ofLayouts() throws IOException {
    if (!fleet.isSeparate()) {
      return List.of();
    }
    List<Proposal> proposals = new ArrayList<>();
    fleet
        .whenHashed(present.run())
        .ifPresent(
            hashed ->
                proposals.add(
                    new Proposal(
                        Proposal.Kind.HASHED,
                        fleet.hashesTitles ? "titles" : "objects",
                        hashed,
                        prescriber.layout(fleet, hashed, present.key()))));
    if (!fleet.runs.simulator(Keying.OBJECTS).isSampled()) {
      SharedTier tier = fleet.behind(present.run());
      SimulationSpec spec =
          Sizer.spec(fleet.shieldOf(present.settings()), fleet.edges * present.bytes());
      Outlook shielded =
          fleet.whenShielded(
              tier,
              requireNonNull(tier.run(List.of(spec), "Simulating a shield").get(spec)).both(),
              false);
      proposals.add(
          new Proposal(
              Proposal.Kind.SHIELD,
              "",
              shielded,
              prescriber.layout(fleet, shielded, present.key())));
    }
    return proposals;
  }

  /** Among the stock servers, it takes Traffic Server. */
  private Optional<Proposal> ofPrefetching() throws IOException {
    PolicySpec now = present.settings();
    if (now.needsWholeVideos() || !prescriber.patterns().refusal().isEmpty()) {
      return Optional.empty();
    }
    boolean isServer = Servers.of(now.type()).isPresent();
    PolicySpec base =
        !isServer
            ? now
            : (Servers.canPrefetch(now.type())
                    ? now
                    : PolicySpec.parse("trafficserver:ttl=30d")
                        .with("cache-ranges", Boolean.toString(prescriber.ranges())))
                .with(
                    AccessCheck.ENABLED.name(),
                    Boolean.toString(prescriber.deployment().access() == Access.CHECKED));
    PolicySpec ahead = base.with("prefetch", "1").with("latency", latency);
    long bytes =
        isServer
            ? Math.max(present.bytes(), Dialect.of(ahead.name()).leastBytes())
            : present.bytes();
    return simulate(present.at(ahead, bytes), "Simulating prefetching")
        .map(
            outlook ->
                new Proposal(
                    Proposal.Kind.PREFETCH,
                    latency,
                    outlook,
                    isServer
                        ? prescriber.single(ahead, bytes, 1, present.key(), Map.of())
                        : Prescriber.Written.NOTHING));
  }

  /**
   * The cache that a drop saves is the difference between the sizes that do as well as now, with
   * the rendition and without.
   */
  private List<Proposal> ofRenditions(List<CatalogueSurvey.Droppable> drops, Outlook now)
      throws IOException {
    if (drops.isEmpty() || fleet.runs.simulator(Keying.OBJECTS).isSampled()) {
      return List.of();
    }
    Goal asNow = goal.matching(now.origin());
    OptionalLong needed =
        size(fleet.runs, asNow, present.bytes(), "Searching the size that does as well as now");
    List<Proposal> proposals = new ArrayList<>();
    for (CatalogueSurvey.Droppable rendition : drops) {
      KeyedRuns without = fleet.runs.without(rendition.name(), rendition.drop());
      String step = "Dropping rendition " + (drops.indexOf(rendition) + 1) + " of " + drops.size();
      ResultRow result = without.run(List.of(present.run()), step).get(present.run());
      if (result != null) {
        long guess =
            Math.round(
                (double) present.bytes()
                    * result.missedBytes()
                    / Math.max(1, now.origin().missedBytes()));
        OptionalLong smaller = needed.isEmpty() ? needed : size(without, asNow, guess, step);
        proposals.add(
            new Proposal(
                Proposal.Kind.RENDITION,
                rendition.name(),
                fleet.asItStands(result),
                Prescriber.Written.NOTHING,
                new Proposal.Savings(
                    smaller.isEmpty()
                        ? null
                        : fleet.edges * Math.max(0, needed.getAsLong() - smaller.getAsLong()),
                    rendition.storedBytes(),
                    (long) rendition.drop().steps().size(),
                    rendition.viewers(),
                    rendition.viewerShare())));
      }
    }
    return proposals;
  }

  private OptionalLong size(KeyedRuns runs, Goal wanted, long guess, String step)
      throws IOException {
    Sizer.Candidate candidate =
        new Sizer(runs, null, wanted, 1).of(present.settings(), present.keying());
    ResultRow result =
        Sizer.search(wanted, runs::run, List.of(candidate), Map.of(candidate, guess), step)
            .get(candidate);
    return result == null ? OptionalLong.empty() : OptionalLong.of(result.sizeBytes());
  }

  /** The best at the present size, among those that need no future and that no stock server has. */
  private Optional<Proposal> ofPolicies() throws IOException {
    List<Run> runs =
        advised.policies().stream()
            .filter(
                policy ->
                    policy.type().needs() != PolicyType.Needs.FUTURE
                        && !STOCK_POLICIES.contains(policy.name()))
            .map(policy -> new Run(Keying.OBJECTS, Sizer.spec(policy, present.bytes())))
            .toList();
    Map<Run, ResultRow> results = fleet.runs.run(runs, "Simulating better policies");
    List<Proposal> proposals = new ArrayList<>();
    for (Run run : runs) {
      ResultRow result = results.get(run);
      if (result != null) {
        proposals.add(
            new Proposal(
                Proposal.Kind.POLICY,
                result.label(),
                fleet.asItStands(result),
                Prescriber.Written.NOTHING));
      }
    }
    return best(proposals);
  }

  private Optional<Proposal> best(List<Proposal> proposals) {
    return proposals.stream()
        .min(Comparator.comparingDouble(proposal -> goal.of(proposal.outlook())));
  }

  private Optional<Outlook> simulate(Run run, String step) throws IOException {
    ResultRow result = fleet.runs.run(List.of(run), step).get(run);
    return result == null ? Optional.empty() : Optional.of(fleet.asItStands(result));
  }
}
