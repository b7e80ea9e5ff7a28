package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.KeyedRuns.Run;
import dev.playhead.advise.stock.FleetAddresses;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.AccessCheck;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.Routes;
import dev.playhead.simulate.SharedTier;
import dev.playhead.simulate.Simulator;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A log's edges, and the simulations of each layout that they could have. */
final class EdgeFleet {
  /** The caches as they stand: one, or one at each edge. */
  final KeyedRuns runs;

  final int edges;
  final FleetAddresses addresses;
  final boolean hashesTitles;

  private final Context context;
  private final Workspace workspace;
  private final Location scratch;
  private final Map<List<String>, KeyedRuns> hashedRuns = new HashMap<>();
  private @Nullable Routes routes;
  private int shields;

  /** The context has the partitioning. {@code scratch} is a folder that goes with the command. */
  EdgeFleet(Context context, Workspace workspace, Location scratch) throws IOException {
    this.context = context;
    this.workspace = workspace;
    this.scratch = scratch;
    runs = new KeyedRuns(context, workspace);
    Simulator simulator = runs.simulator(Keying.OBJECTS);
    edges = simulator.edges();
    addresses = FleetAddresses.of(context.settings()).ofEdges(edges);
    hashesTitles = hashesTitles(context.settings()) || simulator.totals().loggedRequests() == 0;
  }

  static boolean hashesTitles(Settings settings) {
    return settings.get(
        "advise.hash-by",
        unit -> {
          if (!unit.equals("object") && !unit.equals("title")) {
            throw new InputException("'" + unit + "' is neither object nor title.");
          }
          return unit.equals("title");
        });
  }

  Layout layout() {
    return edges == 1
        ? Layout.ONE
        : context.settings().text("simulate.partition").contains("hash:")
            ? Layout.HASHED
            : Layout.SEPARATE;
  }

  /** Whether other layouts can be compared with this one. */
  boolean isSeparate() {
    return layout() == Layout.SEPARATE;
  }

  KeyedRuns hashed() throws IOException {
    return hashed(owners());
  }

  /** Of a result of {@link #runs}. */
  Outlook asItStands(ResultRow result) throws IOException {
    return new Outlook(
        layout(),
        edges,
        result,
        result,
        requireNonNull(result.originRequests()),
        0,
        Math.round((edges == 1 ? 1 : routes().busiestEdge()) * result.bytes()),
        null);
  }

  /** Runs it, and again without the edge that owns most. Empty if the policy fails. */
  Optional<Outlook> whenHashed(Run run) throws IOException {
    ResultRow result = hashed().run(List.of(run), "Simulating hashed edges").get(run);
    if (result == null) {
      return Optional.empty();
    }
    Routes shares = routes();
    ResultRow oneLost =
        hashed(owners().stream().filter(owner -> !owner.equals(shares.largestOwner())).toList())
            .run(List.of(run), "Simulating the loss of an edge")
            .get(run);
    return Optional.of(
        new Outlook(
            Layout.HASHED,
            edges,
            result,
            result,
            requireNonNull(result.originRequests()),
            Math.round(shares.betweenEdges() * result.bytes()),
            Math.round(shares.busiestHashed() * result.bytes()),
            oneLost));
  }

  /** Runs the edges, so that shields can be tried behind them. */
  SharedTier behind(Run edge) throws IOException {
    return SharedTier.behind(
        context,
        runs.simulator(edge.keying()),
        edge.spec(),
        true,
        scratch.child("edges-" + shields++));
  }

  /**
   * The shield is simulated without a check of access. With one, the origin hears of each viewer's
   * request and of each fetch of an edge, which is what checking edges alone would ask of it.
   */
  Outlook whenShielded(SharedTier tier, ResultRow shield, boolean checked) throws IOException {
    ResultRow edge = tier.edges();
    return new Outlook(
        Layout.SHIELD,
        edges,
        edge,
        shield,
        requireNonNull(shield.originRequests())
            + (checked ? requireNonNull(edge.originRequests()) : 0),
        edge.missedBytes(),
        Math.max(edge.missedBytes(), asItStands(edge).busiestBytes()),
        null);
  }

  /** The settings of a shield behind edges that have these. It holds the keys of all. */
  PolicySpec shieldOf(PolicySpec edge) {
    PolicySpec shield =
        Servers.of(edge.type()).isPresent() ? edge.with(AccessCheck.ENABLED.name(), "false") : edge;
    return edge.name().equals("nginx")
        ? shield.with(
            "keys-zone",
            Math.min(1L << 40, edges * (long) edge.number(edge.parameter("keys-zone"))) + "B")
        : shield;
  }

  private List<String> owners() {
    return addresses.peers().isEmpty() ? Routes.namesOf(edges) : addresses.peers();
  }

  private KeyedRuns hashed(List<String> owners) throws IOException {
    if (!hashedRuns.containsKey(owners)) {
      hashedRuns.put(
          owners,
          new KeyedRuns(context.with("simulate.partition", partitioning(owners)), workspace));
    }
    return requireNonNull(hashedRuns.get(owners));
  }

  private String partitioning(List<String> owners) {
    return (hashesTitles ? "title-hash:" : "hash:") + String.join("+", owners);
  }

  private Routes routes() throws IOException {
    if (routes == null) {
      routes =
          Routes.of(
              context, workspace, partitioning(owners()), runs.simulator(Keying.OBJECTS).totals());
    }
    return routes;
  }
}
