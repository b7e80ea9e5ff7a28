package dev.playhead.media.learn;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Requests put together into runs, in each of which a player fetches consecutive segments of one
 * rendition.
 */
final class Runs<T> {
  /** A player that is silent for longer has paused or gone. */
  static final double SILENCE_SECONDS = 90;

  private static final int LOOK_BACK = 12;

  /** A client's runs are compared in pairs. */
  private static final int MOST_COMPARED = 1500;

  /**
   * The usual step in position, or 0 if nothing rises. It is 1 for byte ranges, where a request
   * starts as the last one ends.
   */
  final long step;

  final List<List<Step<T>>> all = new ArrayList<>();
  private final int requests;

  /** A request. {@code stream} is all that stays the same through a run, the client included. */
  record Step<T>(
      T request, String client, String stream, double seconds, long position, long size) {}

  /** The steps come in order of time. */
  Runs(List<Step<T>> steps, boolean ranges) {
    requests = steps.size();
    Collection<List<Step<T>>> streams =
        steps.stream()
            .collect(
                Collectors.groupingBy(
                    request -> request.client() + "\n" + request.stream(),
                    LinkedHashMap::new,
                    Collectors.toCollection(ArrayList::new)))
            .values()
            .stream()
            .<List<Step<T>>>map(
                ofStream ->
                    ofStream.stream()
                        .sorted(
                            Comparator.<Step<T>>comparingDouble(Step::seconds)
                                .thenComparingLong(Step::position))
                        .toList())
            .toList();
    step = ranges ? 1 : (long) median(streams.stream().flatMapToDouble(Runs::rises));
    for (List<Step<T>> stream : streams) {
      // Audio may count in other units.
      double usualRise = ranges || step <= 1 || stream.size() < 5 ? step : median(rises(stream));
      join(stream, ranges, step == 1 ? 1 : 3 * Math.max(usualRise, step / 4.0));
    }
  }

  /** 0 for no values. */
  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
  }

  static <T> Step<T> last(List<Step<T>> run) {
    return run.get(run.size() - 1);
  }

  static <T> double size(List<Step<T>> run) {
    return median(run.stream().mapToDouble(request -> (double) request.size()));
  }

  /** The share of the requests that lie in runs of three or more. */
  double explained() {
    return (double) all.stream().mapToInt(List::size).filter(size -> size >= 3).sum()
        / Math.max(1, requests);
  }

  /** Each client's first runs, in order of their starts. */
  Collection<List<List<Step<T>>>> byClient() {
    return all.stream()
        .sorted(Comparator.comparingDouble(run -> run.get(0).seconds()))
        .collect(
            Collectors.groupingBy(
                run -> run.get(0).client(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(ofRun -> ofRun.subList(0, Math.min(ofRun.size(), MOST_COMPARED)))
        .toList();
  }

  /** How far each request lies beyond the nearest of the stream's last few. */
  private static <T> DoubleStream rises(List<Step<T>> stream) {
    return IntStream.range(1, stream.size())
        .mapToDouble(
            i ->
                stream.subList(Math.max(0, i - LOOK_BACK), i).stream()
                    .filter(
                        earlier -> stream.get(i).seconds() - earlier.seconds() <= SILENCE_SECONDS)
                    .mapToDouble(
                        earlier -> (double) (stream.get(i).position() - earlier.position()))
                    .filter(rise -> rise > 0)
                    .min()
                    .orElse(0))
        .filter(rise -> rise > 0);
  }

  private void join(List<Step<T>> stream, boolean ranges, double longest) {
    List<List<Step<T>>> open = new ArrayList<>();
    for (Step<T> next : stream) {
      open.removeIf(run -> next.seconds() - last(run).seconds() > SILENCE_SECONDS);
      List<Step<T>> best = null;
      for (List<Step<T>> run :
          open.subList(
              step > 1 ? Math.max(0, open.size() - 3) : Math.max(0, open.size() - 100),
              open.size())) {
        long rise = next.position() - last(run).position();
        if ((ranges ? rise == last(run).size() : rise > 0 && rise <= longest)
            && (best == null || last(run).position() > last(best).position())) {
          best = run;
        }
      }
      if (best == null) {
        best = new ArrayList<>();
        open.add(best);
        all.add(best);
      }
      best.add(next);
    }
  }
}
