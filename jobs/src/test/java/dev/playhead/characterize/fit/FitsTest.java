package dev.playhead.characterize.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.row.FitCurveRow;
import dev.playhead.row.FitRow;
import dev.playhead.row.QuantileRow;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GeometricDistribution;
import org.apache.commons.math3.distribution.ParetoDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test plants a law, hides it as a log would, and asks for it back. */
class FitsTest {
  private final Well19937c random = new Well19937c(1);

  private double exponential(double mean) {
    return -mean * Math.log(random.nextDouble());
  }

  private static Histogram drawn(Scale scale, int count, DoubleSupplier law) {
    Histogram histogram = new Histogram(scale);
    IntStream.range(0, count).forEach(i -> histogram.add(law.getAsDouble()));
    return histogram;
  }

  private static FitRow best(Histogram histogram) {
    return Fits.of("m", histogram, 30).fits().stream()
        .filter(FitRow::best)
        .findFirst()
        .orElseThrow();
  }

  private static FitRow of(Fitted fitted, String family) {
    return fitted.fits().stream()
        .filter(fit -> fit.family().equals(family))
        .findFirst()
        .orElseThrow();
  }

  private static boolean covers(FitRow fit, String parameter, double truth) {
    return fit.low().get(parameter) <= truth && truth <= fit.high().get(parameter);
  }

  private Histogram censored(int count, DoubleSupplier law, DoubleSupplier end) {
    Histogram histogram = new Histogram(Scale.LENGTH);
    for (int i = 0; i < count; i++) {
      double value = law.getAsDouble();
      double cut = end.getAsDouble();
      if (value <= cut) {
        histogram.add(value);
      } else {
        histogram.addCensored(cut);
      }
    }
    return histogram;
  }

  @Test
  void kaplanAndMeiersOwnExampleComesOut() {
    // Their 1958 paper: deaths at 0.8, 3.1, 5.4 and 9.2 months, and losses at 1.0, 2.7, 7.0 and
    // 12.1.
    Histogram histogram = new Histogram(Scale.PLAIN_LENGTH);
    List.of(0.8, 3.1, 5.4, 9.2).forEach(histogram::add);
    List.of(1.0, 2.7, 7.0, 12.1).forEach(histogram::addCensored);
    assertThat(
            Fits.of("m", histogram, 30).curves().stream().mapToDouble(FitCurveRow::share).toArray())
        .containsExactly(new double[] {7 / 8.0, 7 / 10.0, 21 / 40.0, 21 / 80.0}, within(1e-12));
    assertThat(histogram.quantiles("m"))
        .hasSize(74)
        .allMatch(row -> Double.isNaN(row.mean()))
        .contains(new QuantileRow("m", 0.5, 9.2, 8, Double.NaN));
  }

  @Test
  void rareSeeksInShortPlaysKeepTheirMean() {
    FitRow fit = best(censored(20_000, () -> exponential(600), () -> exponential(160)));
    assertThat(fit.family()).isEqualTo("exponential");
    assertThat(fit.parameters().get("mean")).isCloseTo(600, withinPercentage(4));
    assertThat(fit.censored()).isBetween(15_500L, 16_100L);
  }

  @Test
  void intervalsCoverTheTruthAsOftenAsTheySay() {
    WeibullDistribution law = new WeibullDistribution(random, 0.7, 50);
    int covered = 0;
    for (int i = 0; i < 100; i++) {
      Sample sample = new Sample(censored(150, law::sample, () -> exponential(100)));
      Estimates fit =
          new Maximum(
                  Family.WEIBULL.parameters(),
                  p -> sample.logLikelihood(Family.WEIBULL.law().apply(p)),
                  List.of(new double[] {1, 30}))
              .estimates(1e-3);
      covered += fit.low().get("shape") < 0.7 && 0.7 < fit.high().get("shape") ? 1 : 0;
      covered += fit.low().get("scale") < 50 && 50 < fit.high().get("scale") ? 1 : 0;
    }
    assertThat(covered).isBetween(181, 198);
  }

  @ParameterizedTest
  @CsvSource({"0.05, 1", "0.5, 1", "2, 1", "30, 1", "100, 60"})
  void poissonArrivalsOnARoundClockAreExponential(double mean, double step) {
    double[] now = {0};
    FitRow fit =
        best(
            drawn(
                Scale.LENGTH,
                20_000,
                () -> {
                  double before = Math.floor(now[0] / step);
                  now[0] += exponential(mean);
                  return step * (Math.floor(now[0] / step) - before);
                }));
    assertThat(fit.family()).isEqualTo("exponential");
    assertThat(fit.parameters().get("mean")).isCloseTo(mean, withinPercentage(2));
    assertThat(fit.ks()).isLessThan(0.01);
    assertThat(fit.samples()).isEqualTo(20_000);
    assertThat(fit.resolutionSeconds()).isEqualTo(step);
  }

  @Test
  void zerosThatRoundingDoesNotExplainAreSetApart() {
    FitRow fit =
        best(
            drawn(
                Scale.LENGTH,
                5000,
                () ->
                    random.nextDouble() < 0.2
                        ? 0
                        : Math.rint(1000 * Math.exp(3 + random.nextGaussian())) / 1000));
    assertThat(fit.family()).isEqualTo("lognormal");
    assertThat(fit.parameters().get("sigma")).isCloseTo(1, within(0.04));
    assertThat(fit.note()).containsPattern("without [\\d,]+ zeros");
  }

  @Test
  void countsGetFamiliesOfCounts() {
    GeometricDistribution geometric = new GeometricDistribution(random, 0.9);
    FitRow mostlyOnes = best(drawn(Scale.COUNT, 5000, () -> 1 + geometric.sample()));
    assertThat(mostlyOnes.family()).isEqualTo("geometric");
    assertThat(mostlyOnes.ks()).isLessThan(0.01);
    assertThat(covers(mostlyOnes, "mean", 1 / 0.9)).isTrue();
    PoissonDistribution poisson = new PoissonDistribution(random, 3, 1e-12, 1000);
    assertThat(best(drawn(Scale.COUNT, 5000, () -> 1 + poisson.sample())).family())
        .isEqualTo("poisson");
    PascalDistribution pascal = new PascalDistribution(random, 3, 0.3);
    FitRow spread = best(drawn(Scale.COUNT, 5000, () -> 1 + pascal.sample()));
    assertThat(spread.parameters().get("shape")).isCloseTo(3, within(0.25));
    assertThat(spread.ks()).isLessThan(0.015);
  }

  @Test
  void twoHumpsGetAMixtureAndThreeGetNoFamily() {
    FitRow two =
        best(
            drawn(
                Scale.LENGTH,
                5000,
                () -> Math.exp((random.nextDouble() < 0.3 ? 1 : 5) + 0.5 * random.nextGaussian())));
    assertThat(two.family()).isEqualTo("lognormal-mixture");
    Map.of("weight", 0.3, "mu1", 1.0, "mu2", 5.0, "sigma1", 0.5, "sigma2", 0.5)
        .forEach(
            (name, truth) ->
                assertThat(two.parameters().get(name)).as(name).isCloseTo(truth, within(0.04)));
    Fitted three =
        Fits.of(
            "m",
            drawn(
                Scale.LENGTH,
                5000,
                () -> Math.exp(3 * random.nextInt(3) + 0.1 * random.nextGaussian())),
            30);
    assertThat(three.fits())
        .noneMatch(fit -> Boolean.TRUE.equals(fit.good()))
        .filteredOn(FitRow::best)
        .singleElement()
        .matches(
            fit -> fit.family().equals("empirical") && fit.note().startsWith("no family fits"));
  }

  @Test
  void sharesKeepThoseWhoPlayEverything() {
    BetaDistribution law = new BetaDistribution(random, 0.6, 0.4);
    FitRow fit =
        best(drawn(Scale.SHARE, 10_000, () -> random.nextDouble() < 0.25 ? 1 : law.sample()));
    Map.of("alpha", 0.6, "beta", 0.4, "whole", 0.25)
        .forEach(
            (name, truth) ->
                assertThat(fit.parameters().get(name))
                    .as(name)
                    .isCloseTo(truth, withinPercentage(5)));
  }

  @Test
  void theKsDistanceFromBinsIsThatOfTheSamples() {
    double[] samples = new ParetoDistribution(random, 2, 1.5).sample(5000);
    Histogram histogram = new Histogram(Scale.LENGTH);
    Arrays.stream(samples).forEach(histogram::add);
    FitRow best = best(histogram);
    assertThat(best.parameters().get("shape")).isCloseTo(1.5, withinPercentage(4));
    assertThat(covers(best, "scale", 2)).isTrue();
    assertThat(best.ks())
        .isCloseTo(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(
                    new ParetoDistribution(
                        best.parameters().get("scale"), best.parameters().get("shape")),
                    samples),
            within(0.003));
  }

  @Test
  void oddSamplesGiveNumbersOrNothing() {
    for (int i = 0; i < 24; i++) {
      double[] values =
          random.nextBoolean() ? new double[] {0, 1, 1e6} : new double[] {1e-6, 0.999999, 1};
      Scale scale = List.of(Scale.values()).get(i % 4);
      Histogram histogram =
          drawn(
              scale,
              60,
              () -> {
                double value = values[random.nextInt(3) * random.nextInt(2)];
                return scale == Scale.COUNT
                    ? 1 + Math.floor(value)
                    : scale == Scale.SHARE ? Math.min(1, value) : value;
              });
      histogram.addCensored(scale == Scale.COUNT ? 0 : 0.5);
      assertThat(Fits.of("m", histogram, 2).fits())
          .allSatisfy(
              fit -> {
                assertThat(fit.parameters().values()).allMatch(Double::isFinite);
                assertThat(fit.parameters().isEmpty() || (fit.ks() >= 0 && fit.ks() <= 1 + 1e-9))
                    .as(fit.toString())
                    .isTrue();
              });
    }
  }

  private Fitted popularity(int videos, int sessions, double exponent, double shift) {
    double[] cumulative =
        IntStream.rangeClosed(1, videos)
            .mapToDouble(rank -> Math.pow(rank + shift, -exponent))
            .toArray();
    Arrays.parallelPrefix(cumulative, Double::sum);
    long[] counts = new long[videos];
    for (int i = 0; i < sessions; i++) {
      counts[-1 - Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[videos - 1])]++;
    }
    return PopularityFits.of(
        LongArrayList.wrap(Arrays.stream(counts).filter(count -> count > 0).toArray()), 30);
  }

  @ParameterizedTest
  @CsvSource({"50, 5000", "200, 2000", "1000, 3000", "5000, 5000", "100000, 50000"})
  void ranksFromNoisyCountsAddNoSlope(int videos, int sessions) {
    for (int i = 0; i < 3; i++) {
      assertThat(of(popularity(videos, sessions, 0, 0), "zipf").parameters().get("exponent"))
          .isLessThan(0.1);
      assertThat(of(popularity(videos, sessions, 0.8, 0), "zipf").parameters().get("exponent"))
          .isCloseTo(0.8, within(0.05));
    }
  }

  @Test
  void aSlightSlopeAndAFlatHeadAreFound() {
    assertThat(covers(of(popularity(500, 10_000, 0.25, 0), "zipf"), "exponent", 0.25)).isTrue();
    FitRow fit = of(popularity(2000, 50_000, 1.2, 20), "zipf-mandelbrot");
    assertThat(fit.best()).isTrue();
    assertThat(fit.parameters().get("exponent")).isCloseTo(1.2, within(0.05));
    assertThat(covers(fit, "shift", 20)).isTrue();
  }
}
