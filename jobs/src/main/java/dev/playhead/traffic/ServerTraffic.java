package dev.playhead.traffic;

import dev.playhead.context.Context;
import dev.playhead.row.ClientRow;
import dev.playhead.row.ConcurrencyRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.IncidentRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Runs;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.Downloaders;
import dev.playhead.workspace.findings.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Sums up what the servers did, tells why their caches missed and whether viewers suffered, and
 * looks for incidents. Of a log without requests it gives only the concurrent viewers.
 */
public final class ServerTraffic {
  private final Context context;
  private final String directory;

  /**
   * What was found.
   *
   * @param service all servers together and then each; empty for a log without requests
   * @param peak the video with the most viewers at once; null if nothing was played
   * @param misses how many of the logged misses of media have each cause
   * @param newIncidents the incidents that the workspace did not have before
   */
  public record Result(
      List<ServiceRow> service,
      @Nullable ConcurrencyRow peak,
      Map<String, Long> misses,
      List<FindingRow> findings,
      List<IncidentRow> incidents,
      List<IncidentRow> newIncidents) {}

  public ServerTraffic(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  public Result execute() throws IOException {
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      JavaSparkContext spark = context.begin("Summing up the traffic");
      Totals totals = workspace.manifest().totals();
      List<Location> lines =
          totals.loggedRequests() == 0
              ? List.of()
              : ActivityScan.run(spark, workspace, change.staging().child("activity"));
      try (Queries queries = new Queries(context, spark, totals)) {
        return study(workspace, change, queries, lines);
      }
    }
  }

  private Result study(Workspace workspace, Change change, Queries queries, List<Location> lines)
      throws IOException {
    Totals totals = workspace.manifest().totals();
    change.replace(TrafficTables.ALL, List.of());
    Set<String> downloaders = Downloaders.leaveOut(queries, workspace);
    ConcurrencyRow peak = totals.plays() == 0 ? null : Viewing.storeConcurrency(queries, change);
    List<ServiceRow> service = List.of();
    List<Finding> findings = new ArrayList<>();
    List<IncidentRow> incidents = new ArrayList<>();
    Map<String, Long> misses = Map.of();
    if (!lines.isEmpty()) {
      Viewing.storeStalls(queries, change);
      Activity activity = new Activity(queries, lines);
      service = activity.store(change);
      List<ClientRow> clients = activity.heaviestClients(!downloaders.isEmpty());
      change.add(TrafficTables.CLIENTS, clients);
      incidents.addAll(new Outages(queries, totals, service).find());
      incidents.addAll(MissingFiles.find(queries, service.get(0)));
      incidents.addAll(HeavyClients.find(clients, service.get(0)));
      findings.addAll(Playlists.advice(queries, service.get(0)));
      HeavyClients.leftOut(downloaders).ifPresent(findings::add);
    }
    if (totals.loggedRequests() > 0 && totals.withCacheStatus() > 0) {
      context.progress().step("Finding why the cache missed");
      LoggedMisses logged = LoggedMisses.study(queries, workspace, 1);
      misses = logged.store(change);
      findings.addAll(0, logged.findings());
      incidents.addAll(logged.changes());
    }
    incidents.sort(Incidents.ORDER);
    List<IncidentRow> known = workspace.read(TrafficTables.INCIDENTS);
    List<FindingRow> rows = findings.stream().map(Finding::row).toList();
    change.add(TrafficTables.INCIDENTS, incidents);
    change.rewrite(Tables.FINDINGS, row -> !Finding.Kind.isOfTraffic(row), rows);
    Runs.record(change, "traffic", context.settings(), List.of());
    change.commit();
    return new Result(
        service, peak, misses, rows, List.copyOf(incidents), Incidents.unknown(incidents, known));
  }
}
