package dev.playhead.policy.general;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Miss counts that libCacheSim gives on its sample block trace. */
class CloudPhysicsTest {
  private static Path folder;
  private static Trace trace;

  @BeforeAll
  static void readTrace() throws IOException {
    String data = System.getenv("PLAYHEAD_DATA");
    Assumptions.assumeTrue(
        data != null || System.getenv("CI") != null,
        "PLAYHEAD_DATA does not name the folder of public logs");
    folder = Path.of(requireNonNull(data, "PLAYHEAD_DATA"), "cloudphysics");
    ByteBuffer records =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("cloudPhysicsIO.oracleGeneral.bin")))
            .order(ByteOrder.LITTLE_ENDIAN);
    trace =
        Traces.of(
            IntStream.range(0, records.limit() / 24)
                .mapToObj(
                    i ->
                        new Span(
                            Track.of("trace"),
                            Span.Kind.PLAY,
                            0,
                            false,
                            records.getLong(24 * i + 4),
                            1,
                            records.getInt(24 * i + 12),
                            Span.Timing.at(0),
                            Span.NO_STOP))
                .toList());
  }

  @ParameterizedTest
  @CsvSource({
    "lru, 95398, 91527, 72053, 0",
    "fifo, 96483, 91581, 72229, 0",
    "clock, 95293, 91458, 72151, 0",
    "sieve, 94379, 89798, 64431, 0",
    "arc, 94218, 87770, 64422, 0",
    "lfu, 96651, 89798, 64431, 0",
    "mru, 109417, 100554, 74333, 0",
    "s3fifo, 94551, 85382, 70417, 0",
    "belady, 90175, 71311, 51843, 0",
    "gdsf, 94710, 91289, 70479, 0",
    "s4lru, 94579, 89800, 60636, 0",
    "2q, 94565, 87879, 72103, 0",
    "lfuda, 95092, 91229, 71215, 2",
    "lirs, 94631, 85289, 58681, 3",
    "wtinylfu, 96285, 88131, 59599, 3"
  })
  void missesAtSizesInObjects(String policy, long small, long medium, long large, int percent) {
    assertThat(Traces.misses(trace, policy, 500)).isCloseTo(small, withinPercentage(percent));
    assertThat(Traces.misses(trace, policy, 5000)).isCloseTo(medium, withinPercentage(percent));
    assertThat(Traces.misses(trace, policy, 20_000)).isCloseTo(large, withinPercentage(percent));
  }

  /** Measured with libcachesim 0.3.5. docs/policies.md says why two of them differ. */
  @ParameterizedTest
  @CsvSource({
    "gdsf, 93533, 89070, 58721, 0",
    "2q, 94357, 91729, 72074, 0",
    "s4lru, 93515, 90757, 57616, 0.5"
  })
  void missesOfTheWebPoliciesInBytes(
      String policy, long small, long medium, long large, double percent) {
    Map.of(16L << 20, small, 128L << 20, medium, 1L << 30, large)
        .forEach(
            (bytes, misses) ->
                assertThat(
                        Simulation.run(
                                trace,
                                PolicySpec.parse(policy),
                                Capacity.ofBytes(bytes),
                                Traces.WHOLE)
                            .counts()
                            .misses())
                    .isCloseTo(misses, withinPercentage(percent)));
  }

  @Test
  void missesAtSizesInBytes() throws IOException {
    List<String> published =
        Files.readAllLines(folder.resolve("misses-by-bytes.csv")).stream().skip(1).toList();
    assertThat(published)
        .hasSize(32)
        .allSatisfy(
            line -> {
              String[] cells = line.split(",", -1);
              Counts counts =
                  Simulation.run(
                          trace,
                          PolicySpec.parse(cells[0]),
                          Capacity.ofBytes(Long.parseLong(cells[1])),
                          Traces.WHOLE)
                      .counts();
              assertThat(counts.misses() + "," + counts.missedBytes())
                  .isEqualTo(cells[2] + "," + cells[3]);
            });
  }
}
