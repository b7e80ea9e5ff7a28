package dev.playhead.media.audit;

import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A player's requests for consecutive segments of one rendition. */
final class Run {
  /** A player that is silent for longer has paused or gone. */
  static final double SILENCE_SECONDS = 90;

  /** Requests in flight together may be logged out of order by this much. */
  private static final double OVERLAP_SECONDS = 2;

  /**
   * Players fill their buffers at first, so only the end of a long run shows the pace of playing.
   */
  private static final int LONG_RUN = 20;

  private static final int WINDOW = 10;

  /** The first request for each segment. */
  final List<Fetch> fetches = new ArrayList<>();

  private double bytes;

  /** How a request relates to a run. */
  enum Fit {
    NONE,
    /** A retry, a part of the same segment, or one that was logged late. */
    AGAIN,
    NEXT
  }

  Fetch first() {
    return fetches.get(0);
  }

  Fetch last() {
    return fetches.get(fetches.size() - 1);
  }

  double meanBytes() {
    return bytes / fetches.size();
  }

  void add(Fetch next) {
    fetches.add(next);
    bytes += (double) next.bytes;
  }

  Fit fit(Fetch next) {
    Fetch last = last();
    double waited = next.seconds - last.seconds;
    if (waited > SILENCE_SECONDS) {
      return Fit.NONE;
    }
    if (next.number == last.number) {
      return Fit.AGAIN;
    }
    if (next.track.kind() == Track.Kind.RANGES) {
      return Math.abs(next.number - last.number - last.bytes) <= Sizes.HEADER_BYTES
          ? Fit.NEXT
          : Fit.NONE;
    }
    double rise = next.place - last.place;
    // Segments that are counted in ticks may be uneven.
    boolean counted = next.place == (double) next.number;
    if (rise > 0 && rise <= (!counted || waited <= OVERLAP_SECONDS ? 3 : 1)) {
      return Fit.NEXT;
    }
    return rise < 0 && rise >= -3 && waited <= OVERLAP_SECONDS ? Fit.AGAIN : Fit.NONE;
  }

  /** The seconds from one segment to the next, once they come steadily; 0 if they never do. */
  double pace() {
    int size = fetches.size();
    if (size < LONG_RUN) {
      return 0;
    }
    int from = Math.max(size / 2 + WINDOW / 2, size - 100);
    double[] paces = new double[size - from];
    Arrays.setAll(
        paces,
        i -> (fetches.get(from + i).seconds - fetches.get(from + i - WINDOW).seconds) / WINDOW);
    Arrays.sort(paces);
    double median = paces[paces.length / 2];
    DoubleSummaryStatistics near =
        Arrays.stream(paces)
            .filter(pace -> Math.abs(pace - median) <= 0.15 * median)
            .summaryStatistics();
    return median >= 0.5 && near.getCount() >= 0.6 * paces.length ? near.getAverage() : 0;
  }

  /** Whether it goes on beside the other at the same place, as audio does beside the picture. */
  boolean accompanies(Run other) {
    Fetch start = other.first();
    if (other.meanBytes() < 1.5 * meanBytes()
        || Math.min(fetches.size(), other.fetches.size()) < 2
        || Math.abs(start.seconds - first().seconds) > 15
        || last().seconds + OVERLAP_SECONDS < other.fetches.get(1).seconds
        || other.last().seconds + OVERLAP_SECONDS < fetches.get(1).seconds) {
      return false;
    }
    Fetch then =
        fetches.stream()
            .filter(later -> later.seconds >= start.seconds - OVERLAP_SECONDS)
            .findFirst()
            .orElse(last());
    return Math.abs(then.place - start.place) <= 3
        && last().place > start.place
        && other.last().place > first().place;
  }
}
