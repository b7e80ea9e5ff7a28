package dev.playhead.characterize;

import dev.playhead.table.Tables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Histograms of each object's requests, from one query. An object is what a request names, or a
 * block of a play.
 *
 * <p>The query sorts all its requests in one task. So a large log gives only a sample of its
 * objects, each with all its requests, and what lies between two of them is scaled up.
 *
 * @param stride one object in so many is in the sample
 * @param stepSeconds the length of the steps of time, which count from {@code firstMicros}
 */
record ObjectHistograms(
    long stride, long firstMicros, long stepSeconds, Map<String, List<Bin>> bins) {
  private static final int MOST_STEPS = 200;
  private static final long[] ROUND_SECONDS = {
    1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200
  };

  /**
   * The values of one metric that fall into one bin, and the sum of the weights that come with
   * them.
   */
  record Bin(String metric, long bin, long count, double largest, double weight) {}

  /** The ranges of one request lie in several rows. */
  private static final String OF_REQUESTS =
      """
      select unix_micros(time) as t, input as tie, line as next_tie, id, sum(blocks * bytes) as bytes
      from (select *, coalesce(object, xxhash64(video, rendition, version, block)) as id from chosen_requests)
      where pmod(xxhash64(id), $stride) = 0 group by time, input, line, id
      """;

  /**
   * The blocks and their times are those of {@link Span#of}. Each video's sample is every so-manyth
   * block.
   */
  private static final String OF_PLAYS =
      """
      select least(unix_micros(end_time), unix_micros(start_time) + bigint(round(1e6 / abs(rate)
               * greatest(0, if(to_s >= from_s, block * $seconds - from_s, from_s - (block + 1) * $seconds))))) as t,
             xxhash64(session) as tie, shiftleft(bigint(index), 32) + if(to_s >= from_s, block, -block) as next_tie,
             xxhash64(video, block) as id, greatest(1, bigint(round(coalesce(bitrate, $bitrate) * $seconds / 8))) as bytes
      from (select *, low + pmod(xxhash64(video) % $stride - low, $stride) as sampled,
                   greatest(low, bigint(ceil(greatest(from_s, to_s) / $seconds - 1e-7)) - 1) as high
            from (select *, bigint(floor(least(from_s, to_s) / $seconds + 1e-7)) as low from chosen_plays where not rebuilt)
            left join (select video, bitrate from catalogue) using (video))
      lateral view explode(if(sampled <= high, sequence(sampled, greatest(sampled, high), $stride), null)) as block
      """;

  /**
   * Each request gives a value to several metrics, or null. Bins are a quarter of a doubling, or
   * for ages a whole one.
   */
  private static final String QUERY =
      """
      with ordered as (
        select *, row_number() over in_time as turn,
               sum(bytes) over (order by t, tie, next_tie, id rows unbounded preceding) as sent
        from ($requests) window in_time as (order by t, tie, next_tie, id)),
      followed as (
        select t, bytes, lag(t) over of_object as before, (t - first(t) over of_object) / 1e6 as age,
               sent - bytes - lag(sent) over of_object as bytes_between, turn - 1 - lag(turn) over of_object as turns_between,
               count(*) over (partition by id) as times, max(bytes) over (partition by id) as size,
               (t - $first) div $step as step, ($last - t) / 1e6 as time_left
        from ordered window of_object as (partition by id order by turn)),
      measured as (
        select metric, value, weight from followed lateral view stack(9,
          'seconds', (t - before) / 1e6, 0d,
          'bytes', double(bytes_between), 0d,
          'requests', double(turns_between), 0d,
          'size', if(before is null, double(size), null), double(times),
          'times', if(before is null, double(times), null), double(size),
          'age', if(before is null, null, age), 0d,
          'time left', if(before is null, time_left, null), time_left,
          'step', double(step), double(bytes),
          if(before is null, 'new', 'back'),
          if(before is null or (before - $first) div $step < step, double(step), null), double(size)) as metric, value, weight
        where value is not null)
      select metric, case when metric in ('times', 'step', 'new', 'back') then bigint(value)
                          when metric in ('age', 'time left') then if(value < 1, -1, floor(log2(value) + 1e-12))
                          when value = 0 then -1000 else floor(4 * log2(value) + 1e-12) end as bin,
             count(*) as count, max(value) as largest, sum(weight) as weight
      from measured group by 1, 2
      """;

  /** The queries have the {@link Views}. The sample has about {@code mostRequests}. */
  static ObjectHistograms of(Queries queries, Workspace workspace, int mostRequests)
      throws IOException {
    Totals totals = workspace.manifest().totals();
    Rules rules = workspace.manifest().rules();
    long stride = Math.max(1, (totals.requests() + mostRequests - 1) / mostRequests);
    long step = step(Micros.toSeconds(totals.spanMicros()));
    List<String> sources = new ArrayList<>();
    if (totals.loggedRequests() > 0) {
      sources.add(OF_REQUESTS);
    }
    if (totals.requests() > totals.loggedRequests()) {
      queries.open(workspace, Tables.CATALOGUE);
      sources.add(OF_PLAYS);
    }
    String query =
        QUERY
            .replace("$requests", String.join(" union all ", sources))
            .replace("$stride", stride + "L")
            .replace("$seconds", rules.blockSeconds() + "d")
            .replace("$bitrate", rules.bitrate() + "d")
            .replace("$first", totals.firstMicros() + "L")
            .replace("$last", totals.lastMicros() + "L")
            .replace("$step", step * Micros.PER_SECOND + "L");
    List<Bin> bins = sources.isEmpty() ? List.of() : queries.records(Bin.class, query);
    return new ObjectHistograms(
        stride,
        totals.firstMicros(),
        step,
        bins.stream()
            .sorted(Comparator.comparingLong(Bin::bin))
            .collect(Collectors.groupingBy(Bin::metric)));
  }

  /** In ascending order. */
  List<Bin> get(String metric) {
    return bins.getOrDefault(metric, List.of());
  }

  /** A count of the sample, as one of the whole log. */
  long scaled(double count) {
    return Math.round(stride * count);
  }

  private static long step(double spanSeconds) {
    return Arrays.stream(ROUND_SECONDS)
        .filter(seconds -> spanSeconds < MOST_STEPS * seconds)
        .findFirst()
        .orElse(86_400 * (1 + (long) (spanSeconds / MOST_STEPS / 86_400)));
  }
}
