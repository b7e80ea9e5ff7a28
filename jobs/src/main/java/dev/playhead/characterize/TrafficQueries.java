package dev.playhead.characterize;

import dev.playhead.table.Tables;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Row;

/** The parts of the {@link Traffic} that are plain aggregates. */
record TrafficQueries(Queries queries, Rungs rungs, Cohort cohort, Traffic traffic) {
  /** The table {@code objects} has the answer for a whole log, unless byte ranges share bytes. */
  void addFootprints(Workspace workspace) throws IOException {
    List<Row> rows = List.of();
    if (cohort.isEveryone() && workspace.has(Tables.OBJECTS)) {
      queries.open(workspace, Tables.OBJECTS);
      rows = queries.rows("select video, rendition, sum(bytes) from objects group by 1, 2");
    }
    boolean complete =
        rows.stream().mapToLong(row -> row.getLong(2)).sum()
            == workspace.manifest().totals().footprint().bytes();
    for (Row row : complete ? rows : footprintsOfRequests()) {
      counts(row).ifPresent(counts -> counts.footprintBytes += row.getLong(2));
    }
  }

  /** A block is as large as its largest request. */
  private List<Row> footprintsOfRequests() {
    return queries.rows(
        """
        with extents as (
          select video, rendition, version, block, blocks, max(bytes) as bytes
          from chosen_requests group by video, rendition, version, block, blocks
          distribute by video, rendition),
        distinct_blocks as (
          select video, rendition, max(bytes) as bytes
          from extents lateral view explode(sequence(block, block + blocks - 1)) as position
          group by video, rendition, version, position)
        select video, rendition, sum(bytes) from distinct_blocks group by video, rendition
        """);
  }

  /** What only the events tell: which videos are live, and CMCD's stalls and starts. */
  void addEvents() {
    String cmcd = "stall is not null and robot is null and " + cohort.condition("time");
    for (Row row :
        queries.rows(
            """
            select video, coalesce(rendition, ''), count_if(live), count_if(%1$s), count_if(%1$s and stall), count_if(%1$s and startup)
            from events where live = true or stall is not null group by 1, 2
            """
                .formatted(cmcd))) {
      Traffic.OfVideo video = traffic.of(row.getString(0));
      video.live |= row.getLong(2) > 0;
      video.cmcd |= row.getLong(3) > 0;
      video.stalls += row.getLong(4);
      counts(row)
          .filter(unused -> row.getLong(3) > 0)
          .ifPresent(
              counts -> {
                counts.cmcdRequests += row.getLong(3);
                counts.stalls += row.getLong(4);
                counts.startups += row.getLong(5);
              });
    }
    if (traffic.videos.values().stream().anyMatch(video -> video.cmcd)) {
      addCmcdSessions(cmcd);
    }
  }

  /** A start-up counts if the session's first request is in it, and a later one is not. */
  private void addCmcdSessions(String cmcd) {
    Row sums =
        queries
            .rows(
                """
                with clients as (
                  select bool_or(stall) as stalled,
                    if(min_by(startup, struct(time, input, line)),
                      min(if(startup, null, unix_micros(time))) - min(unix_micros(time)), null) as wait
                  from events where %s group by video, coalesce(log_session, viewer))
                select count(*), count_if(stalled), count(wait), coalesce(sum(wait), 0) from clients
                """
                    .formatted(cmcd))
            .get(0);
    traffic.cmcdSessions = sums.getLong(0);
    traffic.stalledSessions = sums.getLong(1);
    traffic.startups = sums.getLong(2);
    traffic.startupMicros = sums.getLong(3);
  }

  /** Of the rung of a row that starts with a video and a rendition. */
  private Optional<LadderSums.Counts> counts(Row row) {
    return Optional.ofNullable(rungs.of(row.getString(0), row.getString(1)))
        .map(rung -> traffic.ladder.of(rung.name(), rung.audio()));
  }
}
