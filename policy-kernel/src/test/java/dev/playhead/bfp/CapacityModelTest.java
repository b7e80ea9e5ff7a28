package dev.playhead.bfp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityModelTest {
  @ParameterizedTest
  @CsvSource({"NONE, 10, 53", "BFP_F, 10, 58", "BFP_F, 50, 293", "NONE, 30, 160"})
  void thePapersStreamCountsComeOutExactly(Scheme scheme, int megabytes, int streams) {
    assertThat(PaperExperiment.run(scheme, 0.09, megabytes * 1e6, 1).peakStreams())
        .isEqualTo(streams);
  }

  @Test
  void aRateOfSixTenthsGivesThePapersFragmentsAndBuffers() {
    assertThat(Fragments.of(0.6)).isEqualTo(new Fragments(3, 2));
    assertThat(Scheme.BFP_F.stagingBytes(0.6, 450e6, true)).isEqualTo(24 * 1024);
    assertThat(Scheme.BFP_F.stagingBytes(0.6, 450e6, false)).isEqualTo(16 * 1024);
    assertThat(Scheme.PIPELINE.stagingBytes(0.6, 450e6, false)).isCloseTo(108e6, within(1.0));
  }

  @Test
  void aPipelineNeedsANewHeadAfterAJumpAndBfpOneFragment() {
    assertThat(Scheme.PIPELINE.restartBytes(0.6, 1e6, 5e5)).isCloseTo(2e5, within(1e-6));
    assertThat(Scheme.PIPELINE.restartBytes(0.6, 1e6, 0)).isZero();
    assertThat(Scheme.BFP_V.restartBytes(0.6, 1e6, 5e5)).isEqualTo(3 * 4096);
    assertThat(Scheme.BFP_V.scanBytes(0.6, 1e6, 0, 1e6)).isZero();
    assertThat(Scheme.NONE.scanBytes(1, 1e6, 0, 1e6)).isCloseTo(1e5, within(1e-6));
  }

  @Test
  void theQueueIsFirstComeFirstServed() {
    AdmissionQueue queue = new AdmissionQueue(3);
    // The second waits until 10, and the third, which would fit at once, waits behind it.
    queue.request(0, 10, new AdmissionQueue.Need(2, 1, 2));
    queue.request(1, 10, new AdmissionQueue.Need(2, 1, 2));
    queue.request(4, 10, new AdmissionQueue.Need(1, 1, 2));
    assertThat(queue.result()).isEqualTo(new AdmissionQueue.Result(2, 1, 5, 9, 2 / 3.0, 2, 4));
  }

  @Property(seed = "1", tries = 300)
  void noSchemeExceedsItsMemory(@ForAll long seed, @ForAll Scheme scheme) {
    Random random = new Random(seed);
    double[] sizes = random.doubles(1 + random.nextInt(40), 1, 1000).toArray();
    double[] heat =
        Arrays.stream(sizes).map(size -> random.nextInt(4) * random.nextDouble()).toArray();
    double memory = 1.2 * random.nextDouble() * Arrays.stream(sizes).sum();
    double[] rates = scheme.rates(heat, sizes, memory);
    assertThat(Arrays.stream(rates)).allMatch(rate -> rate >= 0 && rate <= 1);
    assertThat(IntStream.range(0, sizes.length).mapToDouble(i -> (1 - rates[i]) * sizes[i]).sum())
        .isLessThanOrEqualTo(memory * (1 + 1e-9));
  }

  @Property(seed = "2", tries = 300)
  void withEqualSizesBfpVNeedsNoMoreBandwidthThanBfpFAndNoLessThanTheBound(@ForAll long seed) {
    Random random = new Random(seed);
    double[] heat =
        random.doubles(1 + random.nextInt(40)).map(value -> Math.pow(value, 4)).toArray();
    double[] sizes = Arrays.stream(heat).map(unused -> 100).toArray();
    double memory = 100 * heat.length * random.nextDouble();
    ToDoubleFunction<Scheme> bandwidth =
        scheme ->
            IntStream.range(0, heat.length)
                .mapToDouble(i -> heat[i] * scheme.rates(heat, sizes, memory)[i])
                .sum();
    assertThat(bandwidth.applyAsDouble(Scheme.BFP_V))
        .isBetween(
            bandwidth.applyAsDouble(Scheme.HOTTEST) - 1e-9,
            bandwidth.applyAsDouble(Scheme.BFP_F) + 1e-9);
  }
}
