package dev.playhead.replay.requests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.Policies;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.trace.Micros;
import dev.playhead.workload.adaptive.SmallAudiences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StreamFollowerTest implements StreamFollower.Numbering {
  private final StreamFollower follower = new StreamFollower(this);
  private final List<Integer> ended = new ArrayList<>();
  private int started;
  private long now;

  @Override
  public int start() {
    return started++;
  }

  @Override
  public void end(int stream) {
    ended.add(stream);
  }

  /** One client asks for these positions of one rendition, a second apart. */
  private List<Integer> streams(long... positions) {
    return Arrays.stream(positions).mapToObj(position -> ask(0, position)).toList();
  }

  private int ask(long rendition, long position) {
    now += Micros.PER_SECOND;
    return follower.follow(now, 1, rendition, position, 1);
  }

  @Test
  void aLoneClientsJumpsAreSeeks() {
    assertThat(streams(0, 1, 50, 51, 51, 20, 21)).containsOnly(0);
  }

  @Test
  void aSecondViewerShowsWhenTheFirstGoesOn() {
    assertThat(streams(40, 41, 0, 42, 1, 43, 90, 2)).containsExactly(0, 0, 0, 1, 0, 1, 2, 0);
  }

  @Test
  void inACrowdTheSameRenditionFitsBestAndThenTheLongestSilent() {
    streams(40, 0, 41);
    assertThat(List.of(ask(0, 9), ask(0, 9), ask(7, 8), ask(7, 9))).containsExactly(2, 3, 4, 4);
    assertThat(List.of(ask(7, 10), ask(5, 10), ask(0, 10))).containsExactly(4, 2, 3);
    // The same block in another rendition is a retry.
    assertThat(ask(8, 41)).isEqualTo(1);
  }

  @Test
  void aStreamEndsAfterASilentMinute() {
    follower.follow(0, 1, 0, 0, 1);
    assertThat(follower.follow(StreamFollower.TIMEOUT_MICROS, 1, 0, 1, 1)).isZero();
    assertThat(follower.follow(2 * StreamFollower.TIMEOUT_MICROS + 1, 1, 0, 2, 1)).isEqualTo(1);
    assertThat(ended).containsExactly(0);
  }

  @Test
  void tooManyStreamsEndTheLongestSilent() {
    streams(40, 0, 41);
    IntStream.range(1, StreamFollower.MOST_OF_A_CLIENT)
        .forEach(i -> follower.follow(now, 1, 0, 100L * i, 1));
    assertThat(ended).containsExactly(0);
    IntStream.rangeClosed(StreamFollower.MOST_OF_A_CLIENT, StreamFollower.MOST_STREAMS)
        .forEach(client -> follower.follow(now, client, 0, 0, 1));
    assertThat(ended).containsExactly(0, 1);
  }

  @Test
  void noPolicysDecisionsDependOnWhereTheLogIsCut() {
    List<Span> spans = SmallAudiences.of(4, 0.4, 2, 1);
    Capacity size = Capacity.ofBytes(200 << 20);
    List<Trace> cuts =
        IntStream.rangeClosed(1, 12)
            .mapToObj(cut -> Traces.of(spans.subList(0, spans.size() * cut / 12)))
            .toList();
    for (PolicyType type : Policies.builtIn()) {
      if (type.needs() == PolicyType.Needs.STREAMS) {
        List<Boolean> whole = Traces.hits(cuts.get(11), type.name(), size);
        for (Trace cut : cuts) {
          assertThat(
                  Arrays.mismatch(
                      Traces.hits(cut, type.name(), size).toArray(),
                      whole.subList(0, (int) cut.requests()).toArray()))
              .as(type.name())
              .isEqualTo(-1);
        }
      }
    }
  }
}
