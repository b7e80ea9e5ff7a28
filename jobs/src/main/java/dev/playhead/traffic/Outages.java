package dev.playhead.traffic;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.IncidentRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Totals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the stretches of time with server errors, and those with slow delivery. Each server is
 * tested by itself, and all together, since one may have too little traffic to tell.
 */
record Outages(Queries queries, Totals totals, List<ServiceRow> service) {
  private static final int LEAST_ERRORS = 10;
  private static final int LEAST_CLIENTS = 3;
  private static final double LEAST_ERROR_SHARE = 0.02;
  private static final double LEAST_SLOW_SHARE = 0.5;

  /** A few viewers always have a poor line, even if this log shows none elsewhere. */
  private static final double LEAST_USUAL_SLOW_SHARE = 0.05;

  /** A client is slow at this part of the median speed. */
  private static final int SLOWER = 4;

  /** Less than this goes into the socket's buffer at once, whatever the line. */
  private static final int LEAST_TIMED_BYTES = 200_000;

  /** An incident is one server's if that has this share of its bad cases. */
  private static final double ONE_SERVER = 0.8;

  /** The driver holds about this many steps of all servers. */
  private static final int MOST_STEPS = 500_000;

  private static final long HALF_HOUR_MICROS = 1800 * Micros.PER_SECOND;

  /** From {@code cases}, which has a row for each client, server and step. */
  private static final String STEPS =
      """
      select server, time, sum(cases) as cases, sum(bad) as bad, count_if(bad > 0) as clients,
        coalesce(min(from_time), time) as from_time, coalesce(max(until_time), time) as until_time
      from cases group by grouping sets ((server, time), (time)) having grouping(server) = 1 or server is not null
      """;

  List<IncidentRow> find() {
    return Stream.concat(errors().stream(), slow().stream()).toList();
  }

  /** A case is a request. A client's errors in one step count as one, since players try again. */
  private List<IncidentRow> errors() {
    if (service.get(0).errors() < LEAST_ERRORS) {
      return List.of();
    }
    long stepMicros = step(Activity.STEP_MICROS);
    List<Episode.Step> steps =
        queries.records(
            Episode.Step.class,
            """
            with cases as (
              select server, time - time %% %s as time, sum(requests) as cases, sum(if(status >= 500, requests, 0)) as bad,
                min(if(status >= 500, from_time, null)) as from_time, max(if(status >= 500, until_time, null)) as until_time
              from activity group by 1, 2, viewer)
            """
                    .formatted(stepMicros)
                + STEPS);
    boolean hasClients = totals.sessions() > 0;
    return incidents(
        Incidents.ERRORS,
        steps,
        series ->
            Episode.within(series, LEAST_ERROR_SHARE, 3 * stepMicros).stream()
                .filter(
                    episode ->
                        episode.bad() >= LEAST_ERRORS
                            && (!hasClients || episode.clients() >= LEAST_CLIENTS))
                .filter(
                    episode ->
                        episode.standsOut(
                            episode.usualShare(series),
                            hasClients ? (double) episode.bad() / episode.clients() : LEAST_CLIENTS,
                            steps.size())),
        (bad, cases) ->
            Units.formatCount(bad)
                + " of "
                + Units.formatCount(cases, "request")
                + " got a server error");
  }

  /**
   * A case is a client in a step. It stays slow while it watches, so half an hour's steps count as
   * one.
   */
  private List<IncidentRow> slow() {
    if (Double.isNaN(service.get(0).meanElapsedSeconds())) {
      return List.of();
    }
    long stepMicros = step(Math.min(2 * HALF_HOUR_MICROS, totals.spanMicros() / 48));
    List<Episode.Step> steps =
        queries.records(
            Episode.Step.class,
            """
            with speeds as (
              select server, time - time %% %1$s as time, floor(4 * log2(sum(sent_bytes) / greatest(1, sum(elapsed)))) as speed,
                min(from_time) as from_time, max(until_time) as until_time
              from activity where kind = 'media' and %2$s and timed_requests = requests
              group by 1, 2, viewer having sum(sent_bytes) >= %3$s),
            judged as (select *, speed <= (select percentile(speed, 0.5) from speeds) - 4 * log2(%4$s) as slow from speeds),
            cases as (
              select server, time, 1 as cases, int(slow) as bad, if(slow, from_time, null) as from_time, if(slow, until_time, null) as until_time
              from judged)
            """
                    .formatted(stepMicros, Activity.SERVED, LEAST_TIMED_BYTES, SLOWER)
                + STEPS);
    double together = 1 + (double) HALF_HOUR_MICROS / stepMicros;
    return incidents(
        Incidents.SLOW,
        steps,
        series ->
            Episode.within(series, LEAST_SLOW_SHARE, stepMicros).stream()
                .filter(
                    episode ->
                        episode.steps().stream().anyMatch(step -> step.bad() >= LEAST_CLIENTS))
                .filter(
                    episode ->
                        episode.standsOut(
                            Math.max(
                                LEAST_USUAL_SLOW_SHARE,
                                Math.max(
                                    episode.usualShare(series),
                                    episode.usualShareAtItsHours(series))),
                            together,
                            steps.size())),
        (bad, cases) ->
            Units.formatPercent((double) bad / cases)
                + " of the clients got their video at under a quarter of the usual speed");
  }

  /** A whole number of the steps of the activity, about as long as wanted. */
  private long step(long wantedMicros) {
    long micros = Math.max(wantedMicros, totals.activeMicros() / MOST_STEPS * service.size());
    return Activity.STEP_MICROS * Math.max(1, micros / Activity.STEP_MICROS);
  }

  /** Episodes that overlap in time are one incident. */
  private static List<IncidentRow> incidents(
      String kind,
      List<Episode.Step> steps,
      Function<List<Episode.Step>, Stream<Episode>> test,
      BiFunction<Long, Long, String> text) {
    List<Episode> episodes =
        steps.stream()
            .sorted(Comparator.comparingLong(Episode.Step::timeMicros))
            .collect(Collectors.groupingBy(step -> Optional.ofNullable(step.server())))
            .values()
            .stream()
            .flatMap(test)
            .sorted(Comparator.comparingLong(Episode::fromMicros))
            .toList();
    List<IncidentRow> incidents = new ArrayList<>();
    for (int first = 0, end = 0; first < episodes.size(); first = end) {
      long until = episodes.get(first).untilMicros();
      for (; end < episodes.size() && episodes.get(end).fromMicros() <= until; end++) {
        until = Math.max(until, episodes.get(end).untilMicros());
      }
      incidents.add(merged(kind, episodes.subList(first, end), text));
    }
    return incidents;
  }

  private static IncidentRow merged(
      String kind, List<Episode> overlapping, BiFunction<Long, Long, String> text) {
    // A step of all servers together holds those of the single ones.
    Map<Optional<String>, List<Episode.Step>> byServer =
        overlapping.stream()
            .flatMap(episode -> episode.steps().stream())
            .collect(Collectors.groupingBy(step -> Optional.ofNullable(step.server())));
    List<Episode.Step> ofAll = byServer.getOrDefault(Optional.<String>empty(), List.of());
    List<Episode.Step> ofServers =
        byServer.values().stream()
            .flatMap(List::stream)
            .filter(step -> step.server() != null)
            .toList();
    List<Episode.Step> widest =
        Episode.sum(ofAll, Episode.Step::bad) > Episode.sum(ofServers, Episode.Step::bad)
            ? ofAll
            : ofServers;
    long allBad = Episode.sum(widest, Episode.Step::bad);
    Optional<String> server =
        byServer.entrySet().stream()
            .filter(
                ofServer ->
                    Episode.sum(ofServer.getValue(), Episode.Step::bad) >= ONE_SERVER * allBad)
            .flatMap(ofServer -> ofServer.getKey().stream())
            .findFirst();
    List<Episode.Step> steps = server.isPresent() ? requireNonNull(byServer.get(server)) : widest;
    long bad = Episode.sum(steps, Episode.Step::bad);
    long cases = Episode.sum(steps, Episode.Step::cases);
    return new IncidentRow(
        kind,
        steps.stream()
            .filter(step -> step.bad() > 0)
            .mapToLong(Episode.Step::fromTimeMicros)
            .min()
            .orElseThrow(),
        steps.stream()
            .filter(step -> step.bad() > 0)
            .mapToLong(Episode.Step::untilTimeMicros)
            .max()
            .orElseThrow(),
        server.orElse(null),
        null,
        null,
        null,
        bad,
        cases,
        text.apply(bad, cases) + server.map(name -> " at " + name).orElse(""));
  }
}
