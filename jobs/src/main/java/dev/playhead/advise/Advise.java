package dev.playhead.advise;

import dev.playhead.advise.stock.Deployment;
import dev.playhead.api.InputException;
import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.generate.Generate;
import dev.playhead.generate.TwinSentences;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.FindingRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.SimulationSettings;
import dev.playhead.simulate.Simulator;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ExperimentTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.findings.Finding;
import dev.playhead.workspace.findings.Findings;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the size and the settings with which each stock server meets a target or costs least, and
 * the size that each policy would need. Writes {@code advice} and {@code configurations}.
 */
public final class Advise {
  private static final String BILLING_WINDOW = "5m";

  private final String directory;
  private Context context;

  /**
   * The advice.
   *
   * @param rows the stock servers and then the policies, each smallest cache first
   * @param failures one line for each simulation whose policy failed
   * @param findings what the ingests found in the log
   */
  public record Result(
      List<AdviceRow> rows,
      List<String> failures,
      List<ConfigurationRow> configurations,
      List<FindingRow> findings) {}

  public Advise(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  public Advise targetMiss(double ratio) {
    context = context.with("advise.target-miss", Units.plain(ratio));
    return this;
  }

  /** Per second, as in {@code 400Mbit}. */
  public Advise targetBandwidth(String peak) {
    context = context.with("advise.target-bandwidth", peak);
    return this;
  }

  public Result execute() throws IOException {
    Settings settings = context.settings();
    Goal goal = Goal.of(settings);
    List<PolicySpec> named = SimulationSettings.policies(settings, "advise.policies");
    if (named.stream().anyMatch(policy -> Servers.of(policy.type()).isPresent())) {
      throw new InputException(
          "Name stock servers with --servers, and other policies with --policies.");
    }
    List<PolicySpec> policies =
        Stream.concat(Stream.of(SimulationSettings.policy(settings, "lru")), named.stream())
            .distinct()
            .toList();
    List<ServerChoice> servers = ServerChoice.all(settings, "advise.servers");
    Deployment deployment = Deployment.of(settings);
    servers.forEach(server -> ServerSearch.demands(server, deployment.access()));
    double audience = settings.get("advise.audience", Generate::parseAudience);
    if (audience != 1 && (settings.has("simulate.from") || settings.has("simulate.until"))) {
      throw new InputException(
          "--audience makes a twin of the whole log. Leave --from and --until out, or ingest only"
              + " that period.");
    }
    SimulationSettings.check(settings, policies.size());
    Context searching =
        goal.needsPercentile() && settings.isDefault("simulate.bandwidth-window")
            ? context.with("simulate.bandwidth-window", BILLING_WINDOW)
            : context;
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      KeyedRuns logged = new KeyedRuns(searching, workspace);
      Simulator ofLog = logged.simulator(Keying.OBJECTS);
      Workspace twin = audience == 1 ? null : twin(workspace, audience);
      KeyedRuns runs = twin == null ? logged : new KeyedRuns(searching, twin);
      Simulator simulator = runs.simulator(Keying.OBJECTS);
      List<Finding> findings = Findings.ofUrls(workspace.manifest());
      List<String> caveats = new ArrayList<>();
      findings.stream()
          .filter(finding -> finding.kind() == Finding.Kind.HIDDEN_QUERIES)
          .forEach(finding -> caveats.add(finding.text() + "."));
      if (twin != null) {
        TwinSentences.of(twin.read(ExperimentTables.TWIN_ERRORS)).ifPresent(caveats::add);
      }
      int caches =
          settings.text("simulate.partition").equals("server") ? simulator.traces().size() : 1;
      Result result =
          new AdviceSearch(
                  runs,
                  goal.within(simulator.period(), caches),
                  audience,
                  !servers.isEmpty() && ofLog.hasRanges(),
                  workspace.manifest().learnedUrls(),
                  deployment,
                  caveats)
              .run(
                  servers,
                  simulator.usable(policies, !settings.isDefault("advise.policies")),
                  findings.stream().map(Finding::row).toList());
      change.write(CacheTables.ADVICE, result.rows());
      change.write(CacheTables.CONFIGURATIONS, result.configurations());
      Recipe.ADVISE.keep(change, context.settings());
      change.commit();
      return result;
    }
  }

  /** The larger audience is a synthetic twin, kept among the workspace's caches. */
  private Workspace twin(Workspace workspace, double audience) throws IOException {
    long sessions = workspace.manifest().totals().sessions();
    int most = context.settings().integer("advise.max-twin-sessions", 1, Integer.MAX_VALUE);
    if (audience * sessions > most) {
      throw new InputException(
          "--audience "
              + Units.plain(audience)
              + "x is "
              + Units.formatCount((long) (audience * sessions))
              + " sessions, more than the limit of "
              + Units.formatCount(most)
              + ". Choose a smaller one, or raise it with --set advise.max-twin-sessions=N.");
    }
    String folder =
        workspace
            .cache(workspace.manifest().revision())
            .child(
                "twin-"
                    + Units.plain(audience)
                    + "x-"
                    + context.settings().seed()
                    + "-"
                    + CodeDigest.ofPlayhead())
            .toString();
    if (!Workspace.at(context, folder).exists()) {
      Generate.like(context, directory).audience(audience).toWorkspace(folder);
    }
    return Workspace.open(context, folder);
  }
}
