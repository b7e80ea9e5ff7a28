package dev.playhead.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.context.WorkloadFile;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import dev.playhead.workload.Audience;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Samples against the exact run, on workloads and seeds on which the estimate was not calibrated.
 */
@Tag("long")
class VideoSampleTest {
  private static final Rules RULES = RuleSettings.rules(Settings.defaults());

  private record Miss(double error, double standardError) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "videos { count = 60, length = \"uniform(90, 450)\", zipf = 0.9 }, watched = \"beta(0.8,"
            + " 1.6)\", seeks.interval = \"lognormal(4, 1)\"",
        "videos { count = 200, length = \"lognormal(4.5, 0.7)\", zipf = 1.2, bitrates = [1Mbit,"
            + " 5Mbit] }",
        "videos { count = 150, length = 100, zipf = 0.4 }, loops { interval = [50, 400], length ="
            + " 10, count = 2 }"
      })
  void theIntervalCoversTheTruthNineTimesInTenAndIsNotVast(String workload) {
    List<Miss> misses =
        IntStream.rangeClosed(11, 15)
            .boxed()
            .flatMap(seed -> misses(workload, seed).stream())
            .toList();
    assertThat(misses)
        .filteredOn(miss -> Math.abs(miss.error()) <= 2 * miss.standardError())
        .hasSizeGreaterThanOrEqualTo(9 * misses.size() / 10);
    double error =
        misses.stream().mapToDouble(miss -> Math.abs(miss.error())).average().orElseThrow();
    assertThat(error).isLessThan(0.05);
    assertThat(misses.stream().mapToDouble(Miss::standardError).average().orElseThrow())
        .isLessThan(4 * error);
  }

  private static List<Miss> misses(String workload, int seed) {
    List<Span> spans =
        spans(WorkloadFile.parse("duration = 3h, arrival = 10s, " + workload).viewers(), seed);
    List<CatalogueEntry> catalogue =
        spans.stream().collect(Collectors.groupingBy(Span::video)).values().stream()
            .map(VideoSampleTest::entry)
            .sorted(
                Comparator.comparingLong(CatalogueEntry::requests)
                    .reversed()
                    .thenComparing(CatalogueEntry::video))
            .toList();
    Trace all = trace(spans);
    List<Miss> misses = new ArrayList<>();
    for (double share : new double[] {0.1, 0.3}) {
      VideoSample sample = new VideoSample(catalogue, share);
      Set<String> videos = sample.videos();
      Trace part = trace(spans.stream().filter(span -> videos.contains(span.video())).toList());
      for (String policy : List.of("lru", "lef")) {
        for (String size : List.of("3%", "10%", "30%")) {
          Capacity capacity = CacheSize.parse(size).resolve(all.blocks().footprint());
          Sample.Estimate estimate =
              sample.estimate(
                  run(part, policy, sample.scale(capacity), videos),
                  capacity,
                  1,
                  new Sample.Replayed(0, false));
          misses.add(
              new Miss(
                  estimate.counts().missRatio()
                      - run(all, policy, capacity, Set.of()).counts().missRatio(),
                  estimate.standardError()));
        }
      }
    }
    return misses;
  }

  private static List<Span> spans(Audience audience, int seed) {
    List<Span> spans = new ArrayList<>();
    Audience.Generator generator = audience.generator(seed);
    IntStream.range(0, audience.slices())
        .forEach(
            slice ->
                generator.generate(
                    slice,
                    viewing ->
                        viewing
                            .plays()
                            .forEach(
                                play ->
                                    Span.of(play, 1, RULES.bytes(viewing.video(), 1))
                                        .forEach(spans::add))));
    spans.sort(Comparator.comparingLong(span -> span.timing().startMicros()));
    return spans;
  }

  private static CatalogueEntry entry(List<Span> spans) {
    BitSet blocks = new BitSet();
    spans.forEach(span -> blocks.set((int) span.position(), (int) span.position() + span.blocks()));
    return new CatalogueEntry(
        spans.get(0).video(),
        null,
        0,
        0,
        0,
        spans.stream().mapToLong(Span::blocks).sum(),
        blocks.cardinality(),
        blocks.cardinality() * spans.get(0).blockBytes(),
        null);
  }

  private static Trace trace(List<Span> spans) {
    return Trace.of(spans, new Trace.Options(1, RULES.idleSeconds()));
  }

  private static Outcome run(Trace trace, String policy, Capacity capacity, Set<String> videos) {
    return Simulation.run(
        trace, PolicySpec.parse(policy), capacity, Measures.whole(Micros.of(60), videos));
  }
}
