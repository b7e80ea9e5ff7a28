package dev.playhead.traffic;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.row.IncidentRow;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.findings.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Why the real caches missed, and when their behaviour changed. It follows each object's requests
 * at each server.
 */
@Internal
public final class LoggedMisses {
  /** The log is cut into at most so many steps, of the first of these lengths that does it. */
  private static final int MOST_STEPS = 400;

  private static final long[] STEP_SECONDS = {10, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, 86_400};

  /** A sample of the objects with about this many requests shows a change as well as all. */
  private static final long SAMPLE_REQUESTS = 500_000;

  /** Changes at several servers are one if they lie within this many steps. */
  private static final int SAME_CHANGE_STEPS = 12;

  private static final String PASSED =
      "cache_status in ('bypass', 'pass', 'dynamic', 'noconfig', 'nostore', 'nocache',"
          + " 'uncacheable')";

  private final Queries queries;
  private final long startMicros;
  private final long stepMicros;
  private final Optional<Finding> suspect;

  /** Empty where there is a suspect, since its misses would pass for a very short limit. */
  private final List<ServerMemory> servers;

  private record Dated(long timeMicros, ServerMemory server, Retention.Changed change) {}

  private LoggedMisses(Queries queries, Totals totals, long oneIn) {
    this.queries = queries;
    long leastSeconds = totals.spanMicros() / MOST_STEPS / Micros.PER_SECOND;
    stepMicros =
        Micros.PER_SECOND
            * Arrays.stream(STEP_SECONDS)
                .filter(seconds -> seconds > leastSeconds)
                .findFirst()
                .orElse(leastSeconds);
    startMicros = totals.firstMicros() - totals.firstMicros() % stepMicros;
    queries.keep("repeats", repeats(oneIn));
    suspect = Suspects.find(queries);
    servers = suspect.isPresent() ? List.of() : fitServers(queries);
  }

  /** {@code oneIn} is 1 for all objects. */
  static LoggedMisses study(Queries queries, Workspace workspace, long oneIn) throws IOException {
    queries.open(workspace, Tables.EVENTS);
    return new LoggedMisses(queries, workspace.manifest().totals(), oneIn);
  }

  /** The times at which the behaviour of any cache changed, in order. The caller holds the lock. */
  public static List<Long> timesOfChanges(Context context, Workspace workspace) throws IOException {
    List<IncidentRow> incidents = workspace.read(TrafficTables.INCIDENTS);
    // That table outlives an append, and the others of its job do not.
    if (!workspace.has(TrafficTables.LOGGED_MISSES)) {
      Totals totals = workspace.manifest().totals();
      try (Queries queries =
          new Queries(
              context, context.begin("Looking for a change in the cache's behaviour"), totals)) {
        incidents =
            study(queries, workspace, 1 + totals.withCacheStatus() / SAMPLE_REQUESTS).changes();
      }
    }
    return incidents.stream()
        .filter(row -> row.kind().equals(Incidents.CACHE_CHANGE))
        .map(IncidentRow::fromTimeMicros)
        .sorted()
        .toList();
  }

  /**
   * Each request with a cache status, and what its object has been through since its last use and
   * its last fetch. Times may be whole seconds, so a miss goes before the hits of the second before
   * it.
   */
  private String repeats(long oneIn) {
    return """
    with logged as (
      select coalesce(server, '') as server, unix_micros(time) as moment, unix_micros(time) div %1$s as tick, input, line, video, rendition,
        xxhash64(coalesce(url_key, xxhash64(video, rendition, segment)), range_start) as object,
        coalesce(sent_bytes, bytes, 0) as bytes, cache_hit as hit, cache_status, logged_key, agent
      from events where cache_hit is not null),
    fetches as (
      select server, tick, sum(sum(if(hit, 0, bytes))) over (partition by server order by tick) as fetched_bytes
      from logged group by server, tick),
    followed as (
      select *, row_number() over uses as turn, lag(hit) over uses as stored,
        not (logged_key <=> lag(logged_key) over uses) as other_url, not (agent <=> lag(agent) over uses) as other_agent,
        lag(moment) over uses as used, fetched_bytes - lag(fetched_bytes) over uses as used_bytes,
        lag(if(hit, null, moment)) ignore nulls over uses as fetched,
        fetched_bytes - lag(if(hit, null, fetched_bytes)) ignore nulls over uses as bytes_since_fetch
      from logged join fetches using (server, tick) where pmod(object, %2$s) = 0
      window uses as (partition by server, object order by if(hit, moment, moment - 1000000), input, line))
    select server, video, rendition, bytes, hit, cache_status, int(least(turn, 3)) as turn, coalesce(stored, false) as stored,
      other_url, other_agent, coalesce(moment - used < %3$s, false) as soon, int((moment - %4$s) div %5$s) as step,
      int(coalesce((used - %4$s) div %5$s, -1)) as used_step, %6$s as used_gap, %7$s as used_churn,
      int(coalesce((fetched - %4$s) div %5$s, -1)) as fetched_step, %8$s as fetched_gap, %9$s as fetched_churn
    from followed
    """
        .formatted(
            stepMicros / 60,
            oneIn,
            Suspects.SOON_MICROS,
            startMicros,
            stepMicros,
            Repeats.gapOf("moment - used"),
            Repeats.churnOf("used_bytes"),
            Repeats.gapOf("moment - fetched"),
            Repeats.churnOf("bytes_since_fetch"));
  }

  private static List<ServerMemory> fitServers(Queries queries) {
    return queries
        .summarize(
            new Table<>("repeats", Repeats.class),
            """
            select * from (
              select server, since_fetch, step, earlier_step, gap, churn, stored, count_if(hit) as hits, count_if(not hit) as misses
              from repeats lateral view stack(2, false, used_step, used_gap, used_churn, true, fetched_step, fetched_gap, fetched_churn)
                as since_fetch, earlier_step, gap, churn
              where gap >= 0 and not coalesce(%s, false) group by 1, 2, 3, 4, 5, 6, 7)
            cluster by server
            """
                .formatted(PASSED),
            ServerMemory::ofEach)
        .stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparing(ServerMemory::server))
        .toList();
  }

  /** Stores the table, and returns how many misses have each cause. */
  Map<String, Long> store(Change change) throws IOException {
    queries.function(
        "cause_of",
        new MissCauses(
            servers.stream().collect(Collectors.toMap(ServerMemory::server, server -> server))));
    boolean storesNothing =
        suspect.filter(found -> found.kind() == Finding.Kind.NOTHING_STORED).isPresent();
    List<Location> files =
        queries.store(
            change,
            TrafficTables.LOGGED_MISSES,
            """
            select nullif(server, '') as server, video, rendition,
              case when cache_status in ('expired', 'refresh_modified') then '%1$s' when turn = 1 then '%2$s'
                when %4$s or %5$s then '%3$s' else cause_of(struct(%6$s)) end as cause,
              count(*) as requests, sum(bytes) as bytes
            from repeats where not hit group by 1, 2, 3, 4
            """
                .formatted(
                    MissCauses.EXPIRED,
                    MissCauses.FIRST,
                    MissCauses.NOT_ADMITTED,
                    PASSED,
                    storesNothing,
                    MissCauses.FIELDS));
    Map<String, Long> causes = new TreeMap<>();
    if (!files.isEmpty()) {
      queries.open(TrafficTables.LOGGED_MISSES, files);
      queries
          .rows("select cause, sum(requests) from logged_misses group by 1")
          .forEach(row -> causes.put(row.getString(0), row.getLong(1)));
    }
    return causes;
  }

  /** The suspect, or else what limits each cache at the log's end. */
  List<Finding> findings() {
    return Stream.concat(
            suspect.stream(),
            servers.stream()
                .filter(server -> server.retention().last().limit() != Retention.Limit.UNCLEAR)
                .map(
                    server -> {
                      Retention.Steady last = server.retention().last();
                      Finding finding =
                          Finding.of(
                                  Finding.Kind.RETENTION,
                                  Finding.Severity.DETAIL,
                                  (server.server().isEmpty() ? "The cache" : server.server())
                                      + " drops "
                                      + last.words(server.sinceFetch()))
                              .counting(last.repeats() - last.errors(), last.repeats());
                      return server.server().isEmpty() ? finding : finding.about(server.server());
                    }))
        .toList();
  }

  List<IncidentRow> changes() {
    List<Dated> all =
        servers.stream()
            .flatMap(
                server ->
                    server
                        .retention()
                        .changes()
                        .map(
                            change ->
                                new Dated(
                                    startMicros
                                        + stepMicros
                                            * (change.step()
                                                + Math.round(
                                                    (double) change.delayMicros() / stepMicros)),
                                    server,
                                    change)))
            .sorted(Comparator.comparingLong(Dated::timeMicros))
            .toList();
    List<IncidentRow> incidents = new ArrayList<>();
    for (int first = 0, end = 0; first < all.size(); first = end) {
      while (end < all.size()
          && all.get(end).timeMicros - all.get(first).timeMicros
              <= SAME_CHANGE_STEPS * stepMicros) {
        end++;
      }
      incidents.add(incident(all.subList(first, end)));
    }
    return incidents;
  }

  private IncidentRow incident(List<Dated> together) {
    Dated middle = together.get(together.size() / 2);
    Retention.Steady before = middle.change.before().last();
    Retention.Steady after = middle.change.after().first();
    boolean isOneServers =
        together.stream().allMatch(other -> other.server.equals(middle.server))
            && !middle.server.server().isEmpty();
    return new IncidentRow(
        Incidents.CACHE_CHANGE,
        middle.timeMicros,
        middle.timeMicros + stepMicros,
        isOneServers ? middle.server.server() : null,
        null,
        null,
        null,
        after.hits(),
        after.repeats(),
        "The cache"
            + (isOneServers ? " at " + middle.server.server() : "")
            + " changed. It dropped "
            + before.words(middle.server.sinceFetch())
            + ", and then "
            + after.words(middle.server.sinceFetch())
            + ". Its hit ratio on repeated requests went from "
            + Units.formatPercent((double) before.hits() / before.repeats())
            + " to "
            + Units.formatPercent((double) after.hits() / after.repeats()));
  }
}
