package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One player's requests for consecutive stretches of a video, in any of its renditions. */
final class RequestRun {
  static final int NO_FIT = 0;

  /** The next block of a rendition that the run is reading. */
  static final int EXACT_FIT = 2;

  private static final int LOOSE_FIT = 1;
  private static final long NONE = Long.MIN_VALUE;

  /** Requests in flight together may be logged out of order by this much. */
  private static final long OVERLAP_MICROS = 2 * Micros.PER_SECOND;

  private static final int MOST_RENDITIONS = 64;

  final Event first;

  /** The session, once it is known whether the run follows a seek or is another viewer's. */
  @Nullable SessionWriter writer;

  @Nullable String session;
  long lastMicros;

  /**
   * The run that took up where this one fell silent, while it is open whether a seek lay between.
   */
  @Nullable RequestRun sequel;

  private long startMicros;

  private final Map<String, Long> lastBlocks = new HashMap<>(4);
  private long lowest = NONE;
  private long highest = NONE;
  private long hole = NONE;
  private double fromSeconds = Double.NaN;
  private double toSeconds = Double.NaN;
  private double rate = 1;

  RequestRun(Event first) {
    this.first = first;
    startMicros = first.timeMicros();
    lastMicros = startMicros;
  }

  /** Whether this is another run, which began when the earlier one fell silent. */
  boolean follows(RequestRun earlier, long slackMicros) {
    return !equals(earlier) && earlier.lastMicros <= startMicros + slackMicros;
  }

  /** Whether it follows the earlier run, and did not go on beside that one's sequel. */
  boolean replaces(RequestRun earlier, long slackMicros) {
    return follows(earlier, slackMicros)
        && (earlier.sequel == null || earlier.sequel.follows(this, slackMicros));
  }

  /** Becomes one play with the run whose sequel it is, since no seek lay between them. */
  void absorb(RequestRun earlier) {
    writer = earlier.writer;
    session = earlier.session;
    startMicros = earlier.startMicros;
    fromSeconds = earlier.fromSeconds;
    toSeconds = Math.max(toSeconds, earlier.toSeconds);
  }

  /**
   * How well the fetch continues the run. A player that switches rendition may refetch its buffer.
   */
  int fit(long timeMicros, FetchedBlocks fetch, long bufferBlocks) {
    if (sequel != null) {
      return NO_FIT;
    }
    Long last = lastBlocks.get(fetch.rendition());
    long block = fetch.block();
    if (last != null && block == last + 1) {
      return EXACT_FIT;
    }
    boolean fits =
        fetch.secondary()
            || highest == NONE
            || block == hole
            || (last == null
                ? block >= Math.max(lowest - 1, highest - bufferBlocks) && block <= highest + 2
                : block >= last
                    && block <= highest + (timeMicros - lastMicros <= OVERLAP_MICROS ? 2 : 1));
    return fits ? LOOSE_FIT : NO_FIT;
  }

  void add(Event request, FetchedBlocks fetch) {
    if (lastBlocks.size() >= MOST_RENDITIONS) {
      lastBlocks.clear();
    }
    if (fetch.secondary()) {
      lastBlocks.put(fetch.rendition(), fetch.lastBlock());
      return;
    }
    lastBlocks.merge(fetch.rendition(), fetch.lastBlock(), Math::max);
    if (highest == NONE) {
      lowest = fetch.block();
      fromSeconds = fetch.fromSeconds();
      toSeconds = fetch.toSeconds();
    }
    hole = fetch.block() == highest + 2 ? highest + 1 : fetch.block() == hole ? NONE : hole;
    highest = Math.max(highest, fetch.lastBlock());
    toSeconds = Math.max(toSeconds, fetch.toSeconds());
    rate = request.rate() > 0 ? request.rate() : rate;
    lastMicros = request.timeMicros();
  }

  /**
   * Writes the run as a play. One that a seek ended at {@code nextMicros} stopped where elapsed
   * time puts it, as far as a full buffer can explain the difference from what was fetched.
   */
  void close(VideoContext video, long nextMicros) {
    long start = startMicros;
    double length = video.facts.lengthSeconds();
    double fetched = toSeconds > length ? Math.max(fromSeconds, length) : toSeconds;
    double elapsed = fromSeconds + Micros.toSeconds(nextMicros - start) * rate;
    double to = Math.min(fetched, Math.max(elapsed, fetched - video.rules.bufferSeconds()));
    long end =
        Math.min(nextMicros, Math.max(lastMicros, start + Micros.of((to - fromSeconds) / rate)));
    requireNonNull(writer)
        .add(start, end, fromSeconds, to, rate, Double.isNaN(to), first.server(), true);
  }
}
