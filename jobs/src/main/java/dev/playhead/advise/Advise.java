package dev.playhead.advise;

import dev.playhead.advise.stock.FleetAddresses;
import dev.playhead.api.InputException;
import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.generate.Generate;
import dev.playhead.generate.TwinSentences;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.simulate.ServerCount;
import dev.playhead.simulate.ServerCurve;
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

/**
 * Finds the size and the settings with which each stock server meets a target or costs least, and
 * the size that each policy would need. Where the log names servers, that is for a cache at each,
 * and other layouts are compared. It also ranks what else could be changed. Writes {@code advice},
 * {@code configurations}, {@code changes} and {@code idle_titles}.
 */
public final class Advise {
  private static final String BILLING_WINDOW = "5m";

  private final String directory;
  private Context context;

  /**
   * The advice.
   *
   * @param rows the stock servers and then the policies, each smallest cache first, and then the
   *     other layouts
   * @param failures one line for each simulation whose policy failed
   * @param findings what the ingests found in the log
   * @param headline the rows for the log as it is, where {@code rows} answer a question about
   *     another audience or other edges; otherwise empty
   * @param changes by rank, from the cache as it is now
   */
  public record Result(
      List<AdviceRow> rows,
      List<String> failures,
      List<ConfigurationRow> configurations,
      List<FindingRow> findings,
      List<AdviceRow> headline,
      List<ChangeRow> changes,
      List<IdleTitleRow> idleTitles) {}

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
    AdviceRequest request = AdviceRequest.of(settings);
    Context searching =
        request.goal().needsPercentile() && settings.isDefault("simulate.bandwidth-window")
            ? context.with("simulate.bandwidth-window", BILLING_WINDOW)
            : context;
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      int servers = ServerCount.of(context, workspace);
      boolean atEach =
          servers > 1 && !request.oneCache() && settings.isDefault("simulate.partition");
      Context perEdge = atEach ? onEdges(searching, "server", servers) : searching;
      EdgeFleet fleet = new EdgeFleet(perEdge, workspace, change.staging().child("log"));
      int edges = request.edges().orElse(fleet.edges);
      requirePeers(edges);
      Workspace twin = request.audience() == 1 ? workspace : twin(workspace, request.audience());

      List<Finding> findings = Findings.ofUrls(workspace.manifest());
      List<String> caveats = new ArrayList<>();
      findings.stream()
          .filter(finding -> finding.kind() == Finding.Kind.HIDDEN_QUERIES)
          .forEach(finding -> caveats.add(finding.text() + "."));
      if (servers > 1 && request.oneCache()) {
        caveats.add(
            "This is for one cache, which the log's " + servers + " servers would have to share.");
      }
      Prescriber prescriber =
          new Prescriber(
              workspace.manifest().learnedUrls(),
              request.deployment(),
              Prefetchable.of(context, workspace),
              fleet.runs.simulator(Keying.OBJECTS).hasRanges());
      FleetAdvice headline = new FleetAdvice(perEdge, request, fleet, prescriber, 1, caveats);
      Result result = headline.withChanges(workspace, findings.stream().map(Finding::row).toList());

      if (request.audience() != 1 || edges != fleet.edges) {
        if (request.audience() != 1) {
          TwinSentences.of(twin.read(ExperimentTables.TWIN_ERRORS)).ifPresent(caveats::add);
        }
        Context asked =
            edges == 1 && fleet.edges == 1
                ? searching
                : onEdges(searching, edges == 1 ? "none" : "edges:" + edges, edges);
        result =
            new FleetAdvice(
                    asked,
                    request,
                    new EdgeFleet(asked, twin, change.staging().child("question")),
                    prescriber,
                    request.audience(),
                    caveats)
                .beside(result);
      }
      if (atEach) {
        ServerCurve.update(context, workspace, change);
      }
      change.write(CacheTables.ADVICE, result.rows());
      change.write(CacheTables.HEADLINE_ADVICE, result.headline());
      change.write(CacheTables.CONFIGURATIONS, result.configurations());
      change.write(CacheTables.CHANGES, result.changes());
      change.write(CacheTables.IDLE_TITLES, result.idleTitles());
      // A recipe keeps only what differs from the defaults, which --partition none does not.
      Recipe.ADVISE.keep(change, settings.with("advise.one-cache", request.oneCache()));
      change.commit();
      return result;
    }
  }

  /** The limit on simulations is for grids that the user asks for, so it grows with the edges. */
  private static Context onEdges(Context context, String partitioning, int edges) {
    long most = context.settings().integer("simulate.max-cells", 1, Integer.MAX_VALUE);
    return context
        .with("simulate.partition", partitioning)
        .with("simulate.max-cells", Math.min(Integer.MAX_VALUE, most * edges));
  }

  private void requirePeers(int edges) {
    int peers = FleetAddresses.of(context.settings()).peers().size();
    if (peers > 0 && peers != edges) {
      throw new InputException(
          "--peers names "
              + Units.formatCount(peers, "edge")
              + ", and the advice is for "
              + edges
              + ". Give an address for each, or ask about that many with --edges "
              + peers
              + ".");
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
