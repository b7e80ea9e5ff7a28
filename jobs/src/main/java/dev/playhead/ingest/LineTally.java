package dev.playhead.ingest;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.LineCounts;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What became of the lines of a file, or of a piece of one. */
final class LineTally implements Serializable {
  static final int EXAMPLES = 3;

  private static final long serialVersionUID = 1;

  final int input;
  final LineDigest digest = new LineDigest();
  final EnumMap<Skip, Long> skipped = new EnumMap<>(Skip.class);
  final List<Reject> examples = new ArrayList<>();
  final Set<String> assumptions = new LinkedHashSet<>();
  final Int2LongOpenHashMap months = new Int2LongOpenHashMap(2);

  /** The requests that name no server. */
  final RequestSpan unplaced = new RequestSpan();

  /** The origin of a stored line that this file completes, or 0. */
  long completes;

  /** Its last line has no newline. */
  boolean unfinished;

  long events;
  long rejects;
  long clockJumps;
  @Nullable String problem;

  LineTally(int input) {
    this.input = input;
  }

  /** Counts the line, and returns its row of the table. The examples are for the terminal. */
  Reject reject(String file, long line, BadLine bad) {
    reject(new Reject(file, line, bad.shown()));
    return new Reject(file, line, bad.reason());
  }

  void reject(Reject reject) {
    if (rejects++ < EXAMPLES) {
      examples.add(reject);
    }
  }

  /** Adds the piece that follows this one. */
  void add(LineTally next) {
    digest.add(next.digest);
    unplaced.add(next.unplaced);
    completes = Math.max(completes, next.completes);
    next.skipped.forEach((reason, count) -> skipped.merge(reason, count, Long::sum));
    next.examples.stream().limit(EXAMPLES - examples.size()).forEach(examples::add);
    assumptions.addAll(next.assumptions);
    next.months.forEach((Integer month, Long count) -> months.addTo(month, count));
    unfinished |= next.unfinished;
    events += next.events;
    rejects += next.rejects;
    clockJumps += next.clockJumps;
    problem = next.problem != null ? next.problem : problem;
  }

  /** A file of no known format counts as one rejected line. */
  LineCounts counts() {
    Map<String, Long> reasons = new TreeMap<>();
    skipped.forEach((reason, count) -> reasons.put(reason.label(), count));
    return new LineCounts(Math.max(digest.lines(), rejects), events, rejects, reasons);
  }
}
