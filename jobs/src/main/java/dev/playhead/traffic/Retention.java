package dev.playhead.traffic;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How long one server's cache keeps things, as its hits and misses show. It may change over the
 * log.
 */
sealed interface Retention extends Serializable {
  /** What ends an object's stay. */
  enum Limit {
    TIME,
    ROOM,
    BOTH,
    UNCLEAR
  }

  /** That which decided a request in one step, whose object's earlier request was in the other. */
  Steady at(int step, int earlierStep);

  Steady first();

  Steady last();

  /** How many of the repeated requests it gets wrong. */
  long errors();

  Stream<Changed> changes();

  /**
   * One behaviour. It misses from those bins of gap and churn on, as far as its limit says.
   *
   * @param usualGap the bin at which an object has usually gone, whatever the limit
   */
  record Steady(Limit limit, int gap, int churn, int usualGap, long hits, long repeats, long errors)
      implements Retention {
    @Override
    public Steady at(int step, int earlierStep) {
      return this;
    }

    @Override
    public Steady first() {
      return this;
    }

    @Override
    public Steady last() {
      return this;
    }

    @Override
    public Stream<Changed> changes() {
      return Stream.empty();
    }

    /** The churn only stands in for the room that others took, so half of its limit will do. */
    String cause(int itsGap, int itsChurn) {
      double overTime =
          limit == Limit.TIME || limit == Limit.BOTH
              ? (itsGap - gap + 1.0) / Repeats.GAPS_IN_A_DOUBLING
              : -1;
      double overRoom =
          limit == Limit.ROOM || limit == Limit.BOTH
              ? (double) (itsChurn - churn) / Repeats.CHURNS_IN_A_DOUBLING
              : -2;
      if (overTime >= 0 && overTime >= overRoom) {
        return MissCauses.EXPIRED;
      }
      return overRoom >= -1 ? MissCauses.EVICTED : MissCauses.UNKNOWN;
    }

    /** As in "The cache drops ...". */
    String words(boolean sinceFetch) {
      String time =
          "what "
              + (sinceFetch ? "it fetched" : "was last used")
              + " about "
              + duration(gap)
              + " ago";
      return switch (limit) {
        case TIME -> time;
        case ROOM -> "things for lack of room, after about " + duration(usualGap);
        case BOTH -> time + ", and other things for lack of room";
        case UNCLEAR ->
            hits > 0.95 * repeats
                ? "hardly anything"
                : "things by a rule that the log does not show";
      };
    }

    private static String duration(int bin) {
      return Units.formatDuration(
          BigDecimal.valueOf(Repeats.seconds(bin)).round(new MathContext(2)).doubleValue());
    }
  }

  /**
   * Two behaviours. A cache that grows or waits longer helps only what it still holds, so the step
   * of the earlier request decides. One that shrinks drops things at once.
   */
  record Changed(int step, boolean byEarlier, Retention before, Retention after)
      implements Retention {
    @Override
    public Steady at(int itsStep, int earlierStep) {
      return ((byEarlier ? earlierStep : itsStep) < step ? before : after).at(itsStep, earlierStep);
    }

    @Override
    public Steady first() {
      return before.first();
    }

    @Override
    public Steady last() {
      return after.last();
    }

    @Override
    public long errors() {
      return before.errors() + after.errors();
    }

    @Override
    public Stream<Changed> changes() {
      return Stream.of(before.changes(), Stream.of(this), after.changes())
          .flatMap(Function.identity());
    }

    /** How long after the start of its step the change was made. */
    long delayMicros() {
      return byEarlier ? Micros.of(Repeats.seconds(before.last().usualGap())) : 0;
    }
  }
}
