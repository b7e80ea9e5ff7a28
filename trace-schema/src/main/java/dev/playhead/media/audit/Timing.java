package dev.playhead.media.audit;

import dev.playhead.media.audit.TitleEvidence.Range;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Sizes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A title's own length of segments, and whether it is live. Where its viewers are too few, its
 * layout's hold.
 */
record Timing(double segmentSeconds, boolean live) {
  private static final double USUAL_SEGMENT_SECONDS = 6;

  /** Arrivals that lie closer together are at the same place in a film too. */
  private static final double APART_SECONDS = 60;

  /** Over a longer time a stream may have been restarted. */
  private static final double NEAR_SECONDS = 3 * 3600;

  /** Nobody begins a film this far in. */
  private static final double FAR_IN_SECONDS = 12 * 3600;

  /** The length is 0 if neither the title nor its layout shows it. */
  static Timing of(TitleEvidence title) {
    double seconds = segmentSeconds(title);
    return new Timing(
        seconds,
        !title.is(Track.Kind.RANGES)
            && isLive(title, seconds > 0 ? seconds : USUAL_SEGMENT_SECONDS));
  }

  /** How far anybody has got in the title. */
  double furthestSeconds(TitleEvidence title) {
    return title.highest(Range.PLACE)
        * (segmentSeconds > 0 ? segmentSeconds : USUAL_SEGMENT_SECONDS);
  }

  /**
   * Some viewers play at other speeds, and some stall, so it takes several to overrule the layout.
   */
  private static double segmentSeconds(TitleEvidence title) {
    double ofLayout = Micros.toSeconds(title.highest(Range.SEGMENT_MICROS));
    double[] paces = title.paces();
    if (title.is(Range.TIMED) || paces.length == 0) {
      return ofLayout;
    }
    double[] agreeing = near(paces, paces[paces.length / 2], 0.08);
    double mean = Arrays.stream(agreeing).average().orElseThrow();
    double round = Math.round(2 * mean) / 2.0;
    boolean isRound = Math.abs(round - mean) <= 0.04 * mean;
    boolean likeASpeed = ofLayout > mean && ofLayout < 2.1 * mean;
    int needed = isRound && !likeASpeed ? 2 : 3;
    return agreeing.length >= Math.max(needed, 0.6 * paces.length)
            && 5 * near(paces, ofLayout, 0.12).length < paces.length
        ? isRound ? round : Math.round(100 * mean) / 100.0
        : ofLayout;
  }

  private static double[] near(double[] paces, double centre, double share) {
    return Arrays.stream(paces).filter(pace -> Math.abs(pace - centre) <= share * centre).toArray();
  }

  /**
   * Whoever comes later to a live stream is as much further on. A film's start is always the same
   * file.
   */
  private static boolean isLive(TitleEvidence title, double segmentSeconds) {
    List<TitleEvidence.Arrival> arrivals = title.arrivals();
    int inStep = 0;
    int outOfStep = 0;
    int sameFile = 0;
    int newFile = 0;
    for (int i = 0, next = 0; i < arrivals.size(); i++) {
      TitleEvidence.Arrival one = arrivals.get(i);
      while (next < arrivals.size()
          && arrivals.get(next).seconds() < one.seconds() + APART_SECONDS) {
        next++;
      }
      if (next == arrivals.size()) {
        break;
      }
      TitleEvidence.Arrival later = arrivals.get(next);
      double apart = later.seconds() - one.seconds();
      double drift = Math.abs((later.place() - one.place()) * segmentSeconds - apart);
      boolean keepsStep = drift <= Math.min(40, 10 + 3 * segmentSeconds) + 0.03 * apart;
      inStep += keepsStep ? 1 : 0;
      outOfStep += !keepsStep && apart <= NEAR_SECONDS ? 1 : 0;
      if (later.place() == one.place()
          && later.rendition() == one.rendition()
          && Math.min(one.bytes(), later.bytes()) > 0) {
        boolean same = Math.abs(later.bytes() - one.bytes()) <= Sizes.HEADER_BYTES;
        sameFile += same ? 1 : 0;
        newFile += same ? 0 : 1;
      }
    }
    boolean fromTheStart =
        !arrivals.isEmpty() && arrivals.stream().allMatch(arrival -> arrival.place() <= 1);
    boolean midway =
        !arrivals.isEmpty() && arrivals.stream().allMatch(arrival -> arrival.place() > 1);
    if (inStep >= (midway ? 1 : 2) && inStep >= 2 * Math.max(outOfStep, sameFile)) {
      return true;
    }
    if ((sameFile > newFile && Math.max(outOfStep, sameFile) > 2 * inStep)
        || (fromTheStart && (newFile == 0 || filesRecur(arrivals)))) {
      return false;
    }
    return title.is(Range.LIVE)
        || (midway && title.lowest(Range.PLACE) * segmentSeconds > FAR_IN_SECONDS);
  }

  /**
   * Whether a first segment comes back after another took its name, which a restart never brings.
   */
  private static boolean filesRecur(List<TitleEvidence.Arrival> arrivals) {
    Map<List<?>, Long> latest = new HashMap<>();
    Set<List<?>> seen = new HashSet<>();
    int recurring = 0;
    for (TitleEvidence.Arrival arrival : arrivals) {
      Long before = latest.put(List.of(arrival.rendition(), arrival.place()), arrival.bytes());
      boolean known = !seen.add(List.of(arrival.rendition(), arrival.place(), arrival.bytes()));
      recurring += known && before != null && before != arrival.bytes() ? 1 : 0;
    }
    return recurring >= 3;
  }
}
