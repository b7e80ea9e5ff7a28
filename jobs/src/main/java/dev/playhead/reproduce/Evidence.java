package dev.playhead.reproduce;

import dev.playhead.row.ClaimRow.Verdict;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;

/** What a claim rests on. Its two kinds are the only two rules by which claims are judged. */
sealed interface Evidence {
  /** Values within this share of each other are the same. */
  double SAME = 0.02;

  /** Values further apart than this share differ much. */
  double MUCH = 0.10;

  Verdict verdict();

  /** Whether it is about how large an effect is, and not only about its direction. */
  boolean isAboutSize();

  /** A measured value, and the figure or range that the paper gives for it. */
  record Value(Sample measured, double low, double high) {
    static Value of(Sample measured, double published) {
      return new Value(measured, published, published);
    }

    /** How far the mean over seeds is off, as a share of the nearest published value. */
    double error() {
      double mean = measured.mean();
      double nearest = Math.max(low, Math.min(high, mean));
      return mean == nearest ? 0 : Math.abs(mean / nearest - 1);
    }
  }

  /** Numbers hold if all are the same as published, and partly if none differs much. */
  record Numbers(List<Value> values) implements Evidence {
    static Numbers of(Value... values) {
      return new Numbers(List.of(values));
    }

    @Override
    public Verdict verdict() {
      double worst = values.stream().mapToDouble(Value::error).max().orElseThrow();
      return worst <= SAME ? Verdict.HOLDS : worst <= MUCH ? Verdict.PARTLY : Verdict.FAILS;
    }

    @Override
    public boolean isAboutSize() {
      return true;
    }
  }

  /** The paper says that one value lies below another, by more than that share of the higher. */
  record Below(Sample lower, Sample higher, double margin) {
    /** The means are that far apart, and a one-sided paired t-test at 95% rules out the seeds. */
    boolean isShown() {
      Sample gap = higher.minus(lower);
      double noise =
          gap.seeds() < 2
              ? 0
              : gap.standardError()
                  * new TDistribution(gap.seeds() - 1).inverseCumulativeProbability(0.95);
      return gap.mean() > Math.max(noise, margin * Math.abs(higher.mean()));
    }
  }

  /** An ordering holds if all of its comparisons are shown, and partly if more than half are. */
  record Ordering(List<Below> comparisons) implements Evidence {
    static Ordering below(Sample lower, Sample... higher) {
      return below(Collections.nCopies(higher.length, lower), List.of(higher));
    }

    /** Each value lies below the one in the same place. */
    static Ordering below(List<Sample> lower, List<Sample> higher) {
      return new Ordering(
          IntStream.range(0, lower.size())
              .mapToObj(i -> new Below(lower.get(i), higher.get(i), SAME))
              .toList());
    }

    static Ordering rising(List<Sample> values) {
      return below(values.subList(0, values.size() - 1), values.subList(1, values.size()));
    }

    static Ordering falling(List<Sample> values) {
      return below(values.subList(1, values.size()), values.subList(0, values.size() - 1));
    }

    /** The same where the paper says "much". */
    Ordering much() {
      return new Ordering(
          comparisons.stream().map(pair -> new Below(pair.lower(), pair.higher(), MUCH)).toList());
    }

    Ordering and(Ordering other) {
      return new Ordering(Stream.concat(comparisons.stream(), other.comparisons.stream()).toList());
    }

    long shown() {
      return comparisons.stream().filter(Below::isShown).count();
    }

    @Override
    public Verdict verdict() {
      long shown = shown();
      return shown == comparisons.size()
          ? Verdict.HOLDS
          : 2 * shown > comparisons.size() ? Verdict.PARTLY : Verdict.FAILS;
    }

    @Override
    public boolean isAboutSize() {
      return comparisons.stream().anyMatch(pair -> pair.margin() > SAME);
    }
  }
}
