package dev.playhead.policy.stream;

import static dev.playhead.replay.requests.SegmentLogs.picture;
import static dev.playhead.replay.requests.SegmentLogs.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.PolicyType;
import dev.playhead.policy.StreamPolicy;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RenditionsTest {
  private static final Track LOW = picture("v", "low");
  private static final Track HIGH = picture("v", "high");
  private static final Track SOUND = new Track("v", "sound", 0, Track.Role.AUDIO, 2);

  @Test
  void aBlockServesOnlyItsOwnRenditionAndVersion() {
    Track renewed = new Track("v", "low", 1, Track.Role.MAIN, Double.NaN);
    List<Span> spans =
        Stream.of(LOW, HIGH, renewed, LOW, renewed)
            .map(track -> request(track, 1, false, 0, 7, 1, 1))
            .toList();
    assertThat(Traces.hits(Traces.of(spans), "abm", Capacity.ofBlocks(10)))
        .containsExactly(false, false, false, true, true);
  }

  @Test
  void abmCountsASwitchAsAStepAndLeavesTheSoundOut() {
    // Seven steps and two loops, with a switch at every request. Position 4 comes in both
    // renditions.
    int[] positions = {0, 1, 2, 3, 4, 4, 2, 3, 4, 3, 4};
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < positions.length; i++) {
      spans.add(request(SOUND, 1, i == 0, i, 5 + i, 1, 1));
      spans.add(request(i % 2 == 0 ? LOW : HIGH, 1, false, i, positions[i], 1, 1));
    }
    spans.add(request(LOW, 2, true, 100, 0, 1, 1));
    Outcome outcome =
        Simulation.run(
            Traces.of(spans),
            PolicySpec.parse("abm"),
            Capacity.ofBlocks(100),
            Measures.whole(Micros.of(10), Set.of("v")));
    assertThat(outcome.readings()).extracting(Outcome.Reading::delta).containsExactly(2.0 / 9);
  }

  @Test
  void aSessionIsOneStreamOnThePictureAndOneOnTheSound() {
    Track unknown = new Track("v", "other", 0, Track.Role.ALONE, Double.NaN);
    Trace trace =
        Traces.of(
            Stream.of(LOW, SOUND, HIGH, SOUND, unknown)
                .map(track -> request(track, 1, false, 0, 0, 1, 1))
                .toList());
    assertThat(Traces.steps(trace)).extracting(Traces.Step::stream).containsExactly(0, 1, 0, 1, 2);
    assertThat(IntStream.range(0, 4).map(trace.blocks()::title)).containsExactly(0, 0, 0, 3);
    assertThat(IntStream.range(0, 4).mapToDouble(trace.blocks()::seconds))
        .containsExactly(1.0, 2.0, 1.0, 1.0);
    assertThat(trace.blocks().seconds()).isEqualTo(2);
  }

  @Test
  void aUsersOwnPolicySeesEachStreamOnOneRendition() {
    List<String> calls = new ArrayList<>();
    StreamPolicy watcher =
        new StreamPolicy() {
          @Override
          public void onRequest(long timeMicros, int stream, int block) {
            calls.add("request " + stream);
          }

          @Override
          public void onStreamEnd(int stream) {
            calls.add("end " + stream);
          }

          @Override
          public void onHit(int block) {}

          @Override
          public int evict(int incoming) {
            return incoming;
          }

          @Override
          public void onInsert(int block) {}
        };
    Trace trace =
        Traces.of(
            List.of(
                request(LOW, 1, true, 0, 0, 1, 1),
                request(LOW, 1, false, 1, 1, 1, 1),
                request(HIGH, 1, false, 2, 2, 1, 1)));
    PolicyType type =
        new PolicyType("own", "", "", PolicyType.Needs.STREAMS, (cache, arguments) -> watcher);
    Simulation.run(trace, new PolicySpec(type, Map.of()), Capacity.ofBlocks(1), Traces.WHOLE);
    assertThat(calls).containsExactly("request 0", "request 0", "end 0", "request 0");
  }
}
