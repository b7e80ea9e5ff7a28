package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.table.CacheTables;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Simulates a cache at each server in front of one shared cache, which sees only what they fetch.
 * Writes {@code tiers}.
 */
public final class Tiers {
  private final Context context;
  private final String directory;

  /**
   * The sizes of {@code simulate.sizes} are those of each edge, and {@code simulate.shared} has the
   * shared ones.
   */
  public Tiers(Context context, String workspace) {
    if (!context.settings().isDefault("simulate.partition")
        && !context.settings().text("simulate.partition").equals("server")) {
      throw new InputException("--shared puts a cache at each server. Leave --partition out.");
    }
    this.context = context.with("simulate.partition", "server");
    directory = workspace;
  }

  public List<TierRow> execute() throws IOException {
    Settings settings = context.settings();
    new Simulate(context, directory).validate();
    List<CacheSize> sharedSizes = settings.list("simulate.shared", CacheSize::parse);
    List<PolicySpec> sharedPolicies =
        settings.has("simulate.shared-policies")
            ? SimulationSettings.policies(settings, "simulate.shared-policies")
            : List.of();
    if (Scenario.of(settings).sample() < 1) {
      throw new InputException("--shared needs the whole log. Leave --sample out.");
    }
    Workspace workspace = Workspace.open(context, directory);
    if (workspace.manifest().totals().withServer() == 0) {
      throw new InputException(
          "--shared needs a log that names its servers. Ingest it with --map server=COLUMN or"
              + " --server-pattern.");
    }
    try (Change change = workspace.change()) {
      Simulator simulator = new Simulator(context, workspace, false);
      List<PolicySpec> behind = simulator.usable(sharedPolicies, true);
      List<SimulationSpec> grid = simulator.grid();
      SimulationSettings.requireWithinLimit(settings, grid.size(), simulator.traces().size());
      Location folder = change.staging().child("edges");
      List<ResultRow> results = new ArrayList<>();
      List<TierRow> rows = new ArrayList<>();
      for (SimulationSpec edge : grid) {
        SharedTier tier = SharedTier.behind(context, simulator, edge, false, folder);
        results.add(tier.edges());
        tier.run(
                SimulationSpec.grid(
                    behind.isEmpty() ? List.of(edge.policy()) : behind, sharedSizes),
                "Simulating the shared cache")
            .values()
            .forEach(shared -> rows.add(row(tier.edges(), shared)));
        folder.delete();
      }
      Set<List<String>> replaced = rows.stream().map(Tiers::key).collect(Collectors.toSet());
      ResultTables.store(
          context, workspace, change, results, Recipe.SIMULATE.keep(change, settings));
      change.rewrite(CacheTables.TIERS, row -> !replaced.contains(key(row)), rows);

      change.commit();
      return rows;
    }
  }

  private static TierRow row(ResultRow edge, SharedTier.Shared shared) {
    ResultRow both = shared.both();
    return new TierRow(
        edge.policy(),
        edge.parameters(),
        edge.size(),
        both.size(),
        edge.requests(),
        edge.misses(),
        both.misses(),
        edge.missRatio(),
        (double) both.misses() / Math.max(1, shared.requests()),
        both.missRatio(),
        both.missedBytes(),
        both.peakBandwidth(),
        edge.label(),
        edge.scenario(),
        both.label(),
        both.originRequests(),
        edge.writtenBytes(),
        both.writtenBytes());
  }

  private static List<String> key(TierRow row) {
    return List.of(
        row.policy(),
        row.parameters(),
        row.edgeSize(),
        row.sharedSize(),
        Objects.requireNonNullElse(row.scenario(), "server"),
        Objects.requireNonNullElse(row.sharedLabel(), row.label()));
  }
}
