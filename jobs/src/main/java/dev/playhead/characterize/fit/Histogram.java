package dev.playhead.characterize.fit;

import dev.playhead.row.QuantileRow;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.io.Serializable;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * A distribution in bounded memory, with bins 1% wide. Histograms of parts add up to that of the
 * whole.
 */
public final class Histogram implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double BINS_PER_E = 100;
  private static final double SMALLEST = 1e-6;

  final Scale scale;
  private final Int2ObjectOpenHashMap<Bin> observed = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectOpenHashMap<Bin> censored = new Int2ObjectOpenHashMap<>();

  /**
   * Of the observed values above zero: their greatest common divisor, and how many more are whole
   * seconds than not.
   */
  private long divisorMicros;

  private long wholeLead;

  public Histogram(Scale scale) {
    this.scale = scale;
  }

  public void add(double value) {
    if (value < SMALLEST) {
      bin(observed, Integer.MIN_VALUE).add(0, 0, 1);
    } else if (Double.isFinite(value)) {
      addTo(observed, value);
      long micros = Micros.of(value);
      divisorMicros =
          divisorMicros > 0 && micros % divisorMicros == 0
              ? divisorMicros
              : ArithmeticUtils.gcd(divisorMicros, micros);
      wholeLead += micros % Micros.PER_SECOND == 0 ? 1 : -1;
    }
  }

  /** Adds a sample of which it is only known that it exceeds the value. */
  public void addCensored(double value) {
    if (scale == Scale.SHARE && value >= 1) {
      add(value);
    } else if (value >= SMALLEST && Double.isFinite(value)) {
      addTo(censored, value);
    }
  }

  public void add(Histogram other) {
    other.observed.forEach((index, bin) -> bin(observed, index).add(bin));
    other.censored.forEach((index, bin) -> bin(censored, index).add(bin));
    divisorMicros = ArithmeticUtils.gcd(divisorMicros, other.divisorMicros);
    wholeLead += other.wholeLead;
  }

  /** Each percentile and the 99.9th, as far as censoring lets them be known. */
  public List<QuantileRow> quantiles(String metric) {
    SurvivalCurve curve = new SurvivalCurve(observed(), censored());
    double mean = curve.mean();
    return DoubleStream.concat(
            IntStream.rangeClosed(0, 100).mapToDouble(percent -> percent / 100.0),
            DoubleStream.of(0.999))
        .sorted()
        .mapToObj(
            quantile ->
                new QuantileRow(metric, quantile, curve.quantile(quantile), curve.samples, mean))
        .filter(row -> !Double.isNaN(row.value()))
        .toList();
  }

  /**
   * The step to which the log rounds. Where logs of several kinds are mixed, most values decide.
   */
  double resolution() {
    return Math.max(Micros.toSeconds(divisorMicros), wholeLead > 0 ? 1 : SMALLEST);
  }

  /** Ascending. Zeros have a bin of their own, and so have shares of one. */
  List<Bin> observed() {
    return ascending(observed);
  }

  List<Bin> censored() {
    return ascending(censored);
  }

  private void addTo(Int2ObjectOpenHashMap<Bin> bins, double value) {
    double log = scale.stretch(value);
    bin(bins, (int) Math.floor(log * BINS_PER_E)).add(value, log, 1);
  }

  private static List<Bin> ascending(Int2ObjectOpenHashMap<Bin> bins) {
    return bins.keySet().intStream().sorted().mapToObj(bins::get).toList();
  }

  private static Bin bin(Int2ObjectOpenHashMap<Bin> bins, int index) {
    return bins.computeIfAbsent(index, (int unused) -> new Bin());
  }
}
