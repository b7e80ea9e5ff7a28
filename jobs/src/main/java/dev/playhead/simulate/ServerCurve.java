package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.replay.cache.Measures;
import dev.playhead.row.CurveRow;
import dev.playhead.row.ServerCurveRow;
import dev.playhead.table.CacheTables;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The LRU curve of a cache at each server: the sum of the servers' own. */
@Internal
public final class ServerCurve {
  private ServerCurve() {}

  /**
   * Adds the table if it is wanted and missing. The report's headline is for a cache at each server
   * wherever it has rows.
   */
  public static void update(Context context, Workspace workspace, Change change)
      throws IOException {
    Settings settings = context.settings();
    if (settings.flag("simulate.one-cache")) {
      change.remove(CacheTables.SERVER_CURVE, workspace.files(CacheTables.SERVER_CURVE));
    } else if (settings.flag("simulate.lru-curve")
        && Scenario.of(settings).isExact()
        && !workspace.has(CacheTables.SERVER_CURVE)) {
      List<ServerCurveRow> curve = of(context, workspace);
      if (!curve.isEmpty()) {
        change.write(CacheTables.SERVER_CURVE, curve);
      }
    }
  }

  /** Empty for a log of one server, and where a server's curve does not fit the memory. */
  private static List<ServerCurveRow> of(Context context, Workspace workspace) throws IOException {
    if (ServerCount.of(context, workspace) < 2) {
      return List.of();
    }
    Simulator simulator =
        new Simulator(context.with("simulate.partition", "server"), workspace, false);
    Measures measures = simulator.planner().measures(1);
    List<CurveCell> cells =
        simulator.traces().stream().map(input -> new CurveCell(input, measures)).toList();
    if (!cells.stream().allMatch(cell -> simulator.runner().fits(cell.needs()))) {
      return List.of();
    }
    List<Runner.Pending<List<CurveRow>>> curves =
        cells.stream().map(simulator.runner()::add).toList();
    simulator.runner().run("Computing each server's LRU curve");
    return sum(
        curves.stream().map(Runner.Pending::require).toList(), simulator.totals().requests());
  }

  /**
   * It has the sizes of the longest curve. Each of the others counts with its nearest size below.
   */
  private static List<ServerCurveRow> sum(List<List<CurveRow>> curves, long requests) {
    long least = curves.stream().mapToLong(curve -> curve.get(0).sizeBytes()).max().orElseThrow();
    long[] sizes =
        Collections.max(
                curves,
                Comparator.comparingLong(
                    (List<CurveRow> curve) -> curve.get(curve.size() - 1).sizeBytes()))
            .stream()
            .mapToLong(CurveRow::sizeBytes)
            .filter(size -> size >= least)
            .toArray();
    long[] misses = new long[sizes.length];
    for (List<CurveRow> curve : curves) {
      int point = 0;
      for (int i = 0; i < sizes.length; i++) {
        while (point + 1 < curve.size() && curve.get(point + 1).sizeBytes() <= sizes[i]) {
          point++;
        }
        misses[i] += curve.get(point).misses();
      }
    }
    return IntStream.range(0, sizes.length)
        .mapToObj(
            i ->
                new ServerCurveRow(
                    curves.size(), sizes[i], misses[i], (double) misses[i] / requests))
        .toList();
  }
}
