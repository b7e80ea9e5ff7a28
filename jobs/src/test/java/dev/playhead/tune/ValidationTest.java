package dev.playhead.tune;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.replay.cache.Stretch;
import dev.playhead.row.GainRow;
import dev.playhead.trace.Digests;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Scores with a planted gain, and noise that carries over from one stretch to the next. */
class ValidationTest {
  private static final int LOGS = 100;
  private static final long REQUESTS = 1_000_000;

  private static List<Stretch> run(double missRatio, Random random) {
    List<Stretch> stretches = new ArrayList<>();
    double noise = random.nextGaussian();
    for (int i = 0; i < 40; i++) {
      noise = 0.3 * noise + random.nextGaussian();
      long misses = Math.round(REQUESTS * (missRatio + 0.01 * noise));
      stretches.add(new Stretch(i, i + 1, REQUESTS, misses, REQUESTS, misses, (double) misses));
    }
    return stretches;
  }

  private static Validation<Integer> tune(
      Objective objective, double missRatio, long seen, int seed) {
    Random random = new Random(Digests.mix(seed));
    Map<Integer, List<Stretch>> settings = new TreeMap<>();
    IntStream.range(0, 30).forEach(setting -> settings.put(setting, run(missRatio, random)));
    return Validation.of(settings, run(0.5, random), new Validation.Plan(objective, 5, seen, seed));
  }

  /** The best of thirty equal settings nearly always beats the default on the log that chose it. */
  @ParameterizedTest
  @EnumSource(names = {"MISS_RATIO", "PEAK_BANDWIDTH"})
  @Tag("long")
  void luckIsCalledNoise(Objective objective) {
    assertThat(
            IntStream.range(0, LOGS)
                .filter(
                    seed -> tune(objective, 0.5, 0, seed).gain().finding() == GainRow.Finding.NOISE)
                .count())
        .isGreaterThanOrEqualTo(90);
  }

  @Test
  @Tag("long")
  void aPlantedGainIsFoundAndCovered() {
    List<Gain> gains =
        IntStream.range(0, LOGS)
            .mapToObj(seed -> tune(Objective.MISS_RATIO, 0.48, 0, seed).gain())
            .toList();
    assertThat(gains)
        .filteredOn(gain -> gain.finding() == GainRow.Finding.GAIN)
        .hasSizeGreaterThanOrEqualTo(95);
    assertThat(gains)
        .filteredOn(gain -> gain.low() <= 0.04 && 0.04 <= gain.high())
        .hasSizeGreaterThanOrEqualTo(90);
    assertThat(tune(Objective.MISS_RATIO, 0.53, 0, 1).gain().finding())
        .isEqualTo(GainRow.Finding.LOSS);
  }

  @Test
  void whatHalvingHasSeenScoresNothing() {
    assertThat(tune(Objective.MISS_RATIO, 0.5, 0, 1).trials())
        .extracting(Validation.Trial::fromMicros)
        .containsExactly(8L, 16L, 24L, 32L);
    assertThat(tune(Objective.MISS_RATIO, 0.5, 11 * REQUESTS + 1, 1).trials())
        .extracting(Validation.Trial::fromMicros)
        .containsExactly(12L, 19L, 26L, 33L);
    assertThat(tune(Objective.MISS_RATIO, 0.5, 35 * REQUESTS, 1).gain().finding())
        .isEqualTo(GainRow.Finding.UNKNOWN);
  }

  @Test
  void aSettingThatSuitsOnlyThePastIsChosenAndLoses() {
    Random random = new Random(1);
    List<Stretch> fading = new ArrayList<>(run(0.2, random).subList(0, 8));
    fading.addAll(run(0.55, random).subList(8, 40));
    Validation<String> validation =
        Validation.of(
            Map.of("fading", fading, "steady", run(0.5, random)),
            run(0.5, random),
            new Validation.Plan(Objective.MISS_RATIO, 5, 0, 1));
    assertThat(validation.trials())
        .allMatch(trial -> trial.chosen().equals("fading") && trial.score() > trial.best());
    assertThat(validation.gain().finding()).isEqualTo(GainRow.Finding.LOSS);
  }
}
