package dev.playhead.ingest;

import dev.playhead.context.Context;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Event;
import dev.playhead.trace.Input;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Stored lines that were only half written when they were read, and that a grown file has now
 * completed. They go from the tables, and count as skipped.
 *
 * @param rejected the half lines that were rejects
 * @param others the {@linkplain Event#origin origins} of the rest
 */
record HalfLines(List<Reject> rejected, Set<Long> others) {
  static HalfLines find(Context context, Workspace workspace, List<Input> stored, Set<Long> origins)
      throws IOException {
    if (origins.isEmpty()) {
      return new HalfLines(List.of(), Set.of());
    }
    Map<List<Object>, Long> byPlace = new HashMap<>();
    stored.stream()
        .filter(input -> origins.contains(lastLine(input)))
        .forEach(input -> byPlace.put(List.of(input.file(), input.lines()), lastLine(input)));
    List<Reject> rejected =
        Tasks.map(
                context.begin("Looking for half-written lines"),
                workspace.rows(Tables.REJECTS),
                part -> {
                  List<Reject> found = new ArrayList<>();
                  part.filter(reject -> byPlace.containsKey(place(reject))).produce(found::add);
                  return found;
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    Set<Long> others = new HashSet<>(origins);
    rejected.forEach(reject -> others.remove(byPlace.get(place(reject))));
    return new HalfLines(rejected, others);
  }

  static long lastLine(Input input) {
    return Event.origin(input.input(), input.lines());
  }

  /** The correction to the account of lines. {@code events} of the others were events. */
  LineCounts counts(long events) {
    long moved = events + rejected.size();
    return new LineCounts(
        0,
        -events,
        -rejected.size(),
        moved == 0 ? Map.of() : Map.of(Skip.HALF_WRITTEN.label(), moved));
  }

  /** The input without such a reject. */
  Input correct(Input input) {
    return rejected.stream()
                .noneMatch(reject -> place(reject).equals(List.of(input.file(), input.lines())))
            || input.rejects() == 0
        ? input
        : new Input(
            input.input(),
            input.file(),
            input.format(),
            input.lines(),
            input.rejects() - 1,
            input.problem(),
            input.headDigest(),
            input.digest(),
            input.shorterDigest(),
            input.marks());
  }

  private static List<Object> place(Reject reject) {
    return List.of(reject.file(), reject.line());
  }
}
