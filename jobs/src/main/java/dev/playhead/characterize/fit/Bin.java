package dev.playhead.characterize.fit;

import java.io.Serializable;
import java.util.List;

/** Samples that lie close together. The logarithms are those of {@link Scale#stretch}. */
final class Bin implements Serializable {
  private static final long serialVersionUID = 1;

  long count;
  double min = Double.POSITIVE_INFINITY;
  double max;
  private double sum;
  private double sumLog;
  private double sumLogSquared;

  static Bin total(List<Bin> bins) {
    Bin total = new Bin();
    bins.forEach(total::add);
    return total;
  }

  void add(double value, double log, long times) {
    count += times;
    min = Math.min(min, value);
    max = Math.max(max, value);
    sum += value * times;
    sumLog += log * times;
    sumLogSquared += log * log * times;
  }

  void add(Bin other) {
    count += other.count;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    sum += other.sum;
    sumLog += other.sumLog;
    sumLogSquared += other.sumLogSquared;
  }

  double mean() {
    return clamp(sum / count);
  }

  double meanLog() {
    return sumLog / count;
  }

  double logDeviation() {
    return Math.sqrt(Math.max(0, sumLogSquared / count - meanLog() * meanLog()));
  }

  double clamp(double value) {
    return Math.max(min, Math.min(max, value));
  }
}
