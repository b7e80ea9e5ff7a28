package dev.playhead.advise;

import dev.playhead.context.Context;
import dev.playhead.replay.requests.RenditionDrop;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.table.Tables;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.Downloaders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/**
 * What the origin stores, and who uses it.
 *
 * @param drops the renditions that could go, those with the most traffic first
 * @param idle the largest first
 */
record CatalogueSurvey(List<Droppable> drops, List<IdleTitleRow> idle) {
  /** Stands for a name where each title has its own. */
  static final String HIGHEST = "highest";

  private static final int MOST_DROPS = 6;

  /** A rendition with less of the traffic is not worth a replay. */
  private static final double LEAST_SHARE = 0.02;

  /** A rendition, in the titles that have a lower one. The viewers are those who fetched it. */
  record Droppable(
      String name, RenditionDrop drop, long storedBytes, long viewers, double viewerShare) {}

  /** A rendition and the one below it, whose segments are as long. */
  private record Rung(RenditionRow row, RenditionRow lower, boolean isHighest) {}

  /** The whole log counts, whatever period is simulated. */
  static CatalogueSurvey of(Context context, Workspace workspace) throws IOException {
    Manifest manifest = workspace.manifest();
    if (manifest.totals().sessions() == 0) {
      return new CatalogueSurvey(List.of(), List.of());
    }
    try (Queries queries =
        new Queries(context, context.begin("Finding who watches what"), manifest.totals())) {
      var unused = Downloaders.leaveOut(queries, workspace);
      StoredTitles titles = StoredTitles.of(queries, workspace);
      long idleFrom =
          manifest.totals().lastMicros()
              - Micros.of(context.settings().seconds("advise.idle-after"));
      return new CatalogueSurvey(drops(queries, workspace, titles), titles.idleSince(idleFrom));
    }
  }

  private static List<Droppable> drops(Queries queries, Workspace workspace, StoredTitles titles)
      throws IOException {
    List<RenditionRow> renditions = workspace.read(Tables.RENDITIONS);
    double all = renditions.stream().mapToDouble(RenditionRow::bytes).sum();
    List<Map.Entry<String, List<Rung>>> groups =
        byName(rungs(renditions)).entrySet().stream()
            .filter(group -> traffic(group.getValue()) >= LEAST_SHARE * all)
            .sorted(Comparator.comparingLong(group -> -traffic(group.getValue())))
            .limit(MOST_DROPS)
            .toList();
    if (groups.isEmpty()) {
      return List.of();
    }
    HashMap<List<String>, String> names = new HashMap<>();
    groups.forEach(
        group ->
            group
                .getValue()
                .forEach(
                    rung ->
                        names.put(
                            List.of(rung.row().video(), rung.row().rendition()), group.getKey())));
    queries.function("dropped", row -> names.get(List.of(row.getString(0), row.getString(1))));
    queries.open(workspace, Tables.REQUESTS);
    Map<String, Row> viewers =
        queries
            .rows(
                """
                select name, count(distinct viewer), (select count(distinct viewer) from audience_plays)
                from (select dropped(struct(video, rendition)) as name, session
                      from (select distinct video, rendition, session from requests where `offset` is null))
                join (select session, viewer from audience_plays where index = 0) using (session)
                where name is not null group by name
                """)
            .stream()
            .collect(Collectors.toMap(row -> row.getString(0), row -> row));
    List<Droppable> drops = new ArrayList<>();
    for (Map.Entry<String, List<Rung>> group : groups) {
      Row counts = viewers.get(group.getKey());
      // It has none if it is read in byte ranges, which have no counterpart in another file.
      if (counts != null) {
        drops.add(
            new Droppable(
                group.getKey(),
                drop(group.getValue()),
                group.getValue().stream().mapToLong(rung -> titles.bytes(rung.row())).sum(),
                counts.getLong(1),
                (double) counts.getLong(1) / counts.getLong(2)));
      }
    }
    return drops;
  }

  private static List<Rung> rungs(List<RenditionRow> renditions) {
    Map<List<Object>, List<RenditionRow>> ladders =
        renditions.stream()
            .filter(row -> !row.audio() && row.bitrate() > 0 && row.segmentSeconds() > 0)
            .sorted(
                Comparator.comparingDouble(RenditionRow::bitrate)
                    .thenComparing(RenditionRow::rendition))
            .collect(Collectors.groupingBy(row -> List.of(row.video(), row.segmentSeconds())));
    return ladders.values().stream()
        .flatMap(
            ladder ->
                IntStream.range(1, ladder.size())
                    .mapToObj(
                        step ->
                            new Rung(
                                ladder.get(step), ladder.get(step - 1), step == ladder.size() - 1)))
        .toList();
  }

  private static Map<String, List<Rung>> byName(List<Rung> rungs) {
    Map<String, List<Rung>> named =
        rungs.stream()
            .collect(
                Collectors.groupingBy(
                    rung -> rung.row().rendition(), TreeMap::new, Collectors.toList()));
    boolean eachHasItsOwn = named.size() > MOST_DROPS && 2 * named.size() > rungs.size();
    return eachHasItsOwn ? Map.of(HIGHEST, rungs.stream().filter(Rung::isHighest).toList()) : named;
  }

  private static long traffic(List<Rung> rungs) {
    return rungs.stream().mapToLong(rung -> rung.row().bytes()).sum();
  }

  private static RenditionDrop drop(List<Rung> rungs) {
    Map<String, RenditionDrop.Step> steps = new HashMap<>();
    rungs.forEach(
        rung ->
            steps.putIfAbsent(
                rung.row().video(),
                new RenditionDrop.Step(
                    rung.row().rendition(),
                    rung.lower().rendition(),
                    rung.lower().bitrate() / rung.row().bitrate())));
    return new RenditionDrop(steps);
  }
}
