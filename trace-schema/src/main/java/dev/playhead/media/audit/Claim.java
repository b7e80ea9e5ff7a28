package dev.playhead.media.audit;

import dev.playhead.media.audit.TitleEvidence.Count;
import dev.playhead.trace.Sizes;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a reading claims of a title, and how the log can contradict it. */
public enum Claim {
  /** Most steps of a session go on to the next segment. */
  POSITION {
    @Override
    Tally against(TitleEvidence title, Timing timing) {
      return new Tally(
          title.get(Count.STEPS) - title.get(Count.STEPS_IN_RUNS), title.get(Count.STEPS), 20, 0.5);
    }
  },

  /** Its viewers stay in it. Those of a live stream may change channels. */
  ONE_TITLE {
    @Override
    Tally against(TitleEvidence title, Timing timing) {
      long brief =
          timing.furthestSeconds(title) <= Advertisements.LONGEST_SECONDS
              ? title.get(Count.HOPS)
              : 0;
      long hops = brief + (timing.live() ? 0 : title.get(Count.HOPS_INTO_THE_MIDDLE));
      return new Tally(hops, title.get(Count.SHOWINGS), 8, 0.6);
    }
  },

  /** It is fetched by itself, and not piece by piece in step with another. */
  WHOLE_TITLE {
    @Override
    Tally against(TitleEvidence title, Timing timing) {
      return new Tally(title.get(Count.VISITS_IN_STEP), title.get(Count.VISITS), 4, 0.6);
    }
  },

  /** It is not several under one name: all who begin at one segment get one file. */
  NO_OTHER_TITLE {
    @Override
    Tally against(TitleEvidence title, Timing timing) {
      Map<List<?>, Long> sizes = new HashMap<>();
      int pairs = 0;
      int differing = 0;
      for (TitleEvidence.Arrival arrival :
          timing.live() ? List.<TitleEvidence.Arrival>of() : title.arrivals()) {
        Long before =
            arrival.bytes() == 0
                ? null
                : sizes.put(List.of(arrival.rendition(), arrival.place()), arrival.bytes());
        pairs += before != null ? 1 : 0;
        differing +=
            before != null && Math.abs(before - arrival.bytes()) > 3 * Sizes.HEADER_BYTES ? 1 : 0;
      }
      return new Tally(differing, pairs, 8, 0.45);
    }
  },

  /** The position goes on through changes of rendition. Players also change it at a seek. */
  RENDITIONS {
    @Override
    Tally against(TitleEvidence title, Timing timing) {
      long jumps = title.get(Count.SWITCHES_WITH_JUMP);
      long withoutJump = Math.max(title.get(Count.SWITCHES), title.get(Count.SHOWINGS) - jumps);
      return new Tally(jumps, jumps + withoutJump, 8, 0.9);
    }
  };

  /**
   * How many cases speak against a claim.
   *
   * @param least with fewer cases a title is judged together with its layout's other such titles
   * @param limit the claim fails beyond this share
   */
  record Tally(long against, long cases, int least, double limit) {
    boolean tells() {
      return cases >= least;
    }

    boolean fails() {
      return tells() && against > limit * cases;
    }

    Tally plus(Tally other) {
      return new Tally(against + other.against, cases + other.cases, least, limit);
    }
  }

  abstract Tally against(TitleEvidence title, Timing timing);

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
