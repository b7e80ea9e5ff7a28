package dev.playhead.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.context.WorkloadFile;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;
import dev.playhead.workload.Audience;
import dev.playhead.workload.Viewing;
import dev.playhead.workload.Workload;
import dev.playhead.workload.twin.Habits;
import dev.playhead.workload.twin.TwinAudience;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Twins of audiences whose laws are known, without Spark. */
class TwinHabitsTest {
  private static final Rules RULES = RuleSettings.rules(Settings.defaults());

  private static List<Viewing> sessions(Audience audience) {
    List<Viewing> sessions = new ArrayList<>();
    Audience.Generator generator = audience.generator(1);
    IntStream.range(0, audience.slices())
        .forEach(slice -> generator.generate(slice, sessions::add));
    return sessions;
  }

  private static Audience twin(List<Viewing> sessions, double seconds, double scale) {
    Habits.Scope scope =
        new Habits.Scope(
            sessions.stream().map(Viewing::video).distinct().toList(),
            RULES,
            Audience.START_MICROS,
            Micros.of(seconds));
    Habits habits = new Habits();
    sessions.forEach(viewing -> habits.learn(scope, viewing.plays()));
    return new TwinAudience(scope, habits, scale);
  }

  private static double hour(Viewing viewing) {
    return Micros.toSeconds(viewing.plays().get(0).startTimeMicros() - Audience.START_MICROS)
        / 3600;
  }

  private static double lru(Audience audience, long blocks) {
    return Simulation.run(
            audience.trace(1, RULES),
            PolicySpec.parse("lru"),
            Capacity.ofBlocks(blocks),
            Measures.whole(Micros.of(3600), Set.of()))
        .counts()
        .missRatio();
  }

  /**
   * Most plays end with their video. Taking those for choices would end a twin's sessions early.
   */
  @Test
  void seeksKeepTheirRateAndSessionsTheirLength() {
    List<Viewing> real =
        sessions(
            WorkloadFile.parse(
                    "duration = 20h, arrival = 20s, videos { count = 300, length = \"uniform(260,"
                        + " 500)\", zipf = 0 }, seeks { interval = \"exponential(600)\", distance ="
                        + " 30 }")
                .viewers());
    List<Viewing> twin = sessions(twin(real, 20 * 3600, 1));
    double watched =
        twin.stream()
            .flatMap(viewing -> viewing.plays().stream())
            .mapToDouble(Play::watchedSeconds)
            .sum();
    assertThat(watched / twin.stream().mapToInt(viewing -> viewing.plays().size() - 1).sum())
        .isBetween(550.0, 700.0);
    assertThat(watched)
        .isCloseTo(
            real.stream()
                .flatMap(viewing -> viewing.plays().stream())
                .mapToDouble(Play::watchedSeconds)
                .sum(),
            withinPercentage(2));
  }

  @Test
  void tenTimesTheAudienceMissesAsTenTimesTheViewersWould() {
    Workload workload =
        WorkloadFile.parse(
                "duration = 1d, arrival = 60s, videos { count = 200, length = 100, zipf = 0.6 },"
                    + " watched = \"beta(2, 1)\"")
            .viewers();
    Audience twin = twin(sessions(workload), 86_400, 10);
    for (long blocks : new long[] {200, 2000, 6000}) {
      assertThat(lru(twin, blocks)).isCloseTo(lru(workload.scaled(10), blocks), within(0.03));
    }
  }

  @Test
  void theDailyRhythmAndAVideosPremiereStay() {
    List<Viewing> real =
        sessions(
                WorkloadFile.parse(
                        "duration = 7d, arrival = 30s, videos { count = 5, length = 60, zipf = 0 }")
                    .viewers())
            .stream()
            .filter(viewing -> hour(viewing) % 24 >= 18 || viewing.number() % 10 == 0)
            .filter(
                viewing -> !viewing.video().video().equals("video-1") || hour(viewing) >= 5 * 24)
            .toList();
    List<Viewing> twin = sessions(twin(real, 7 * 86_400, 3));
    // Six hours at the full rate, against eighteen at a tenth.
    assertThat(
            twin.stream().filter(viewing -> hour(viewing) % 24 >= 18).count()
                / (double) twin.size())
        .isCloseTo(6 / 7.8, within(0.03));
    List<Viewing> premiere =
        twin.stream().filter(viewing -> viewing.video().video().equals("video-1")).toList();
    assertThat(
            premiere.stream().filter(viewing -> hour(viewing) >= 5 * 24).count()
                / (double) premiere.size())
        .isGreaterThan(0.95);
  }
}
