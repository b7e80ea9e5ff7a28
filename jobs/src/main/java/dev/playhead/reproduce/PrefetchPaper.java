package dev.playhead.reproduce;

import dev.playhead.prefetch.FrameIndex;
import dev.playhead.prefetch.FrameRun;
import dev.playhead.prefetch.Limits;
import dev.playhead.prefetch.Mpeg;
import dev.playhead.prefetch.PlaybackModel;
import dev.playhead.prefetch.SimulatedDisk;
import dev.playhead.reproduce.Evidence.Numbers;
import dev.playhead.reproduce.Evidence.Ordering;
import dev.playhead.reproduce.Evidence.Value;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Revel et al., "An Architecture for Flexible Multimedia Prefetching". It has no figures, so these
 * test its text.
 */
final class PrefetchPaper implements Paper {
  private static final String MEMORY = "Memory that plans hold in normal play";
  private static final String CROWD = "crowd";
  private static final int[] LATENCIES = {10, 50, 200, 500, 1000};
  private static final double DISK_BYTES = 30e6;
  private static final double VIDEO_BYTES = 187_500;

  /** Ten minutes of video, played in five ways. */
  private static Map<String, List<FrameRun>> scenarios() {
    Map<String, List<FrameRun>> scenarios = new LinkedHashMap<>();
    scenarios.put("Normal play", List.of(Mpeg.stretch(0, 0, 600, 1)));
    scenarios.put("I-frames only", List.of(Mpeg.stretch(0, 0, 600, 12)));
    scenarios.put("I and P frames", List.of(Mpeg.stretch(0, 0, 600, 3)));
    scenarios.put("Reverse", List.of(Mpeg.stretch(0, 600, 0, -1)));
    scenarios.put(
        "A change of rate",
        IntStream.range(0, 20)
            .mapToObj(i -> Mpeg.stretch(0, 30 * i, 30 * (i + 1), i % 2 == 0 ? 1 : 2))
            .toList());
    return scenarios;
  }

  @Override
  public String name() {
    return "prefetch";
  }

  @Override
  public boolean hasStandIn() {
    return true;
  }

  @Override
  public List<Trial> trials() {
    return List.of(
        bench -> {
          FrameIndex index = Mpeg.index(600, VIDEO_BYTES);
          scenarios()
              .forEach(
                  (scenario, stretches) -> {
                    for (PlaybackModel.Strategy strategy : PlaybackModel.Strategy.values()) {
                      for (int latency : LATENCIES) {
                        PlaybackModel model = model(strategy, latency, bench.seed);
                        model.add(index, stretches);
                        PlaybackModel.Result result = model.finish();
                        bench.plot(scenario, strategy.label(), latency, result.lateShare());
                        if (strategy == PlaybackModel.Strategy.PLANS
                            && scenario.equals("Normal play")) {
                          bench.plot(
                              MEMORY, strategy.label(), latency, result.peakBufferBytes() / 1024.0);
                        }
                      }
                    }
                  });
          PlaybackModel crowd = model(PlaybackModel.Strategy.PLANS, 50, bench.seed);
          IntStream.range(0, 200)
              .forEach(viewer -> crowd.add(index, List.of(Mpeg.stretch(viewer / 20.0, 0, 20, 1))));
          bench.plot(CROWD, "refused", 0, (double) crowd.finish().refusedPlans());
        });
  }

  @Override
  public List<Figure> figures() {
    return Stream.concat(
            scenarios().keySet().stream()
                .map(scenario -> new Figure(scenario, "disk latency (ms)", "share of frames late")),
            Stream.of(new Figure(MEMORY, "disk latency (ms)", "KiB")))
        .toList();
  }

  @Override
  public List<Claim> claims(Measurements data, String reading) {
    List<Sample> none = data.series("Normal play", "none");
    List<Sample> ahead = data.series("Normal play", "read-ahead");
    List<Sample> plans = data.series("Normal play", "plans");
    List<Sample> memory = data.series(MEMORY, "plans");
    Sample refused = data.at(CROWD, "refused", 0);
    return List.of(
        new Claim(
            "Normal play: read-ahead hides latency",
            "heuristic prefetching works",
            Claim.text("late frames at 10 to 1,000 ms: {}, against {} without", ahead, none),
            Ordering.below(ahead, none)),
        new Claim(
            "Normal play: a plan has data in memory when it is needed",
            "just in time",
            Claim.text("late frames: {}", plans),
            new Numbers(plans.stream().map(late -> new Value(late, 0, 0.001)).toList())),
        beatsReadAhead(
            data, "read-ahead does nothing", "I-frames only", "I and P frames", "Reverse"),
        beatsReadAhead(data, "read-ahead lags behind", "A change of rate"),
        new Claim(
            "A plan holds only what latency × rate × ρ calls for",
            "not too soon",
            Claim.text("KiB at 10 to 1,000 ms: {}", memory),
            new Numbers(
                IntStream.range(0, LATENCIES.length)
                    .mapToObj(
                        i ->
                            new Value(
                                memory.get(i),
                                0,
                                (2 * 2 * LATENCIES[i] / 1000.0 + 1) * VIDEO_BYTES / 1024))
                    .toList())),
        new Claim(
            "Plans that the disk cannot carry are refused",
            "pf_start fails",
            Claim.text(
                "{} of 200 viewers refused by a disk with room for 160 at their mean rate",
                refused),
            Numbers.of(new Value(refused, 40, 199))));
  }

  private static Claim beatsReadAhead(Measurements data, String published, String... scenarios) {
    List<Sample> planned =
        Stream.of(scenarios).flatMap(scenario -> data.series(scenario, "plans").stream()).toList();
    List<Sample> reactive =
        Stream.of(scenarios)
            .flatMap(scenario -> data.series(scenario, "read-ahead").stream())
            .toList();
    return new Claim(
        String.join(", ", scenarios) + ": a plan beats read-ahead",
        published,
        Claim.text(
            "mean share of frames late: {}, against {}",
            Sample.mean(planned),
            Sample.mean(reactive)),
        Ordering.below(planned, reactive));
  }

  /** Latency varies by half either way, ρ is 2, and read-ahead has Linux's default window. */
  private static PlaybackModel model(
      PlaybackModel.Strategy strategy, int latencyMillis, long seed) {
    return new PlaybackModel(
        new SimulatedDisk(latencyMillis / 1000.0, 0.5, DISK_BYTES),
        strategy,
        new Limits(256 << 20, DISK_BYTES, Duration.ofMillis(latencyMillis), 2),
        128 << 10,
        seed);
  }
}
