package dev.playhead.replay.requests;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

@PropertyDefaults(tries = 200)
class ExpanderTest {
  private record Plain(long time, int order, String video, int session, long position) {}

  /** Spells out every request and sorts them. */
  private static List<Plain> expandPlainly(List<Span> spans) {
    List<Plain> requests = new ArrayList<>();
    for (int order = 0; order < spans.size(); order++) {
      Span span = spans.get(order);
      Span.Timing timing = span.timing();
      for (int i = 0; i < span.blocks(); i++) {
        long time =
            i == 0
                ? timing.startMicros()
                : Math.min(
                    timing.endMicros(),
                    timing.startMicros() + timing.leadMicros() + (i - 1) * timing.paceMicros());
        requests.add(new Plain(time, order, span.video(), span.session(), span.position() + i));
      }
    }
    requests.sort(Comparator.comparingLong(Plain::time).thenComparingInt(Plain::order));
    return requests;
  }

  @Property(seed = "1")
  void requestsComeAsAPlainSortGivesThem(@ForAll long seed, @ForAll boolean packed) {
    List<Span> spans = Traces.random(seed, true);
    Trace trace =
        new Trace(
            spans::forEach,
            new Trace.Options(1, Traces.TIMEOUT_SECONDS, packed ? Long.MAX_VALUE : 0));
    List<String> actual =
        Traces.steps(trace).stream()
            .filter(step -> !step.isEnd())
            .map(
                step ->
                    step.timeMicros()
                        + " "
                        + trace.tracks().get(trace.blocks().video(step.block())).video()
                        + " "
                        + trace.blocks().position(step.block()))
            .toList();
    assertThat(actual)
        .isEqualTo(
            expandPlainly(spans).stream()
                .map(plain -> plain.time + " " + plain.video + " " + plain.position)
                .toList());
    assertThat(trace.requests()).isEqualTo(actual.size());
  }

  @Property(seed = "3", tries = 30)
  void aCrowdKeepsItsOrderAndItsSessions(@ForAll long seed) {
    List<Span> spans = Traces.crowd(seed, false);
    Trace trace = Traces.of(spans);
    Iterator<Plain> expected = expandPlainly(spans).iterator();
    trace.replay(
        batch -> {
          for (int i = 0; i < batch.size(); i++) {
            Plain request = expected.next();
            assertThat(batch.timeMicros(i)).isEqualTo(request.time);
            assertThat(trace.blocks().position(batch.block(i))).isEqualTo(request.position);
            assertThat(batch.session(i)).isEqualTo(request.session);
          }
        });
    assertThat(expected).isExhausted();
  }

  @Property(seed = "2")
  void aStreamIsOneSessionAndEndsOnlyAtItsStopOrTimeOut(@ForAll long seed) {
    List<Span> spans = Traces.random(seed, false);
    Iterator<Plain> expected = expandPlainly(spans).iterator();
    Map<Integer, Plain> live = new HashMap<>();
    List<Plain> ended = new ArrayList<>();
    for (Traces.Step step : Traces.steps(Traces.of(spans))) {
      if (step.isEnd()) {
        ended.add(requireNonNull(live.remove(step.stream())));
        continue;
      }
      Plain request = expected.next();
      ToLongFunction<Plain> end =
          last -> {
            long stop = spans.get(last.order).stopMicros();
            return stop == Span.NO_STOP ? last.time + Micros.of(Traces.TIMEOUT_SECONDS) : stop;
          };
      assertThat(ended).allMatch(last -> end.applyAsLong(last) <= request.time);
      assertThat(live.values()).allMatch(last -> end.applyAsLong(last) >= request.time);
      ended.clear();
      Plain previous = live.put(step.stream(), request);
      assertThat(previous == null || previous.session == request.session).isTrue();
    }
  }

  @Property(seed = "4", tries = 20)
  void aRecordingInMemoryOrInAFileReplaysAsItsSourceDoesUpToAnyTime(@ForAll long seed) {
    Random random = new Random(seed);
    List<Span> spans =
        IntStream.range(0, 5000)
            .mapToObj(
                i ->
                    new Span(
                        Track.of("v" + random.nextInt(3)),
                        Span.Kind.REQUEST,
                        1 + random.nextInt(100),
                        random.nextBoolean(),
                        random.nextInt(50),
                        random.nextInt(500) == 0 ? 3 : 1,
                        1,
                        Span.Timing.at(i / 2 * Micros.PER_SECOND),
                        Span.NO_STOP))
            .toList();
    long until = Micros.of(random.nextBoolean() ? 2500 : random.nextInt(2500));
    // A trace with a play is not recorded.
    Span first = spans.get(0);
    Span late =
        new Span(
            first.track(),
            Span.Kind.PLAY,
            1,
            true,
            first.position(),
            1,
            1,
            Span.Timing.at(Micros.of(9000)),
            Span.NO_STOP);
    List<Span> expanded = Stream.concat(spans.stream(), Stream.of(late)).toList();
    BiFunction<List<Span>, Long, List<Object>> replayed =
        (source, memory) -> {
          List<Object> seen = new ArrayList<>();
          new Trace(source::forEach, new Trace.Options(1, 30, memory))
              .replayUntil(
                  until,
                  batch -> {
                    IntStream.range(0, batch.size())
                        .forEach(
                            i ->
                                seen.add(
                                    List.of(
                                        batch.timeMicros(i),
                                        batch.block(i),
                                        batch.stream(i),
                                        batch.session(i),
                                        batch.videos()[batch.stream(i)],
                                        batch.continues(i))));
                    if (batch.size() > 0) {
                      seen.add(batch.openings() + " " + batch.endings());
                    }
                  });
          return seen;
        };
    assertThat(replayed.apply(expanded, 0L))
        .isEqualTo(replayed.apply(spans, Long.MAX_VALUE))
        .isEqualTo(replayed.apply(spans, 0L));
  }

  @Example
  void aPlayRequestsEachBlockAsPlaybackReachesIt() {
    Play play =
        new Play("v#1", "u", "v", 0, 0, Micros.of(1.35), 10.5, 13.2, 2, false, null, null, false);
    Trace trace = Traces.of(Span.of(play, 1, 1).toList());
    assertThat(Traces.steps(trace))
        .extracting(Traces.Step::timeMicros, step -> trace.blocks().position(step.block()))
        .containsExactly(
            tuple(0L, 10L), tuple(250_000L, 11L), tuple(750_000L, 12L), tuple(1_250_000L, 13L));
  }

  @Example
  void blockNumbersFollowTheBlocksTouchedNotTheirPositions() {
    Trace trace =
        Traces.of(
            LongStream.of(Long.MAX_VALUE, 7, Long.MIN_VALUE, 7, 8)
                .mapToObj(
                    position ->
                        new Span(
                            Track.of("v"),
                            Span.Kind.PLAY,
                            1,
                            false,
                            position,
                            1,
                            1,
                            Span.Timing.at(0),
                            Span.NO_STOP))
                .toList());
    assertThat(trace.allRequests()).containsExactly(3, 1, 0, 1, 2);
    assertThat(IntStream.range(0, 4).mapToObj(trace.blocks()::follows))
        .containsExactly(false, false, true, false);
  }
}
