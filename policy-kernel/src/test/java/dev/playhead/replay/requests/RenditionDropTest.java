package dev.playhead.replay.requests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RenditionDropTest {
  private static final Track FILM = new Track("film", "720p", 0, Track.Role.MAIN, 4);

  private static Span request(Track track, double seconds, long position, long bytes) {
    return new Span(
        track,
        Span.Kind.REQUEST,
        1,
        false,
        position,
        1,
        bytes,
        Span.Timing.at(Micros.of(seconds)),
        Span.NO_STOP);
  }

  @Test
  void aDroppedRenditionIsTheLogWithTheLowerOneInItsPlace() {
    Track high = new Track("film", "1080p", 0, Track.Role.MAIN, 4);
    Track other = new Track("other", "1080p", 0, Track.Role.MAIN, 4);
    Random random = new Random(7);
    List<Span> log = new ArrayList<>();
    List<Span> rewritten = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      Track track = List.of(high, high, FILM, other).get(random.nextInt(4));
      int position = random.nextInt(600);
      long bytes = 1000L + position;
      log.add(request(track, i, position, track.equals(FILM) ? bytes : 2 * bytes));
      rewritten.add(
          request(
              track.equals(high) ? FILM : track,
              i,
              position,
              track.equals(other) ? 2 * bytes : bytes));
    }
    Trace dropped =
        new RenditionDrop(Map.of("film", new RenditionDrop.Step("1080p", "720p", 0.5)))
            .applyTo(Traces.of(log));
    for (String policy : List.of("lru", "nginx")) {
      Outcome outcome =
          Simulation.run(
              dropped, PolicySpec.parse(policy), Capacity.ofBytes(600_000), Traces.WHOLE);
      Outcome expected =
          Simulation.run(
              Traces.of(rewritten),
              PolicySpec.parse(policy),
              Capacity.ofBytes(600_000),
              Traces.WHOLE);
      assertThat(List.of(outcome.counts(), outcome.costs()))
          .isEqualTo(List.of(expected.counts(), expected.costs()));
    }
  }
}
