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
import java.util.Objects;
import java.util.Random;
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
  void requestsComeAsAPlainSortGivesThem(@ForAll long seed) {
    List<Span> spans = Traces.random(seed, true);
    Trace trace = Traces.of(spans);
    List<String> actual =
        Traces.steps(trace).stream()
            .filter(step -> !step.isEnd())
            .map(
                step ->
                    step.timeMicros()
                        + " "
                        + trace.tracks().get(trace.blocks().rendition(step.block())).video()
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
    // In a trace with a play, each replay follows the streams.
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
    assertThat(replayed(spans, until)).isEqualTo(replayed(expanded, until));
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
    assertThat(Traces.blocks(trace)).containsExactly(3, 1, 0, 1, 2);
    assertThat(IntStream.range(0, 4).mapToObj(trace.blocks()::follows))
        .containsExactly(false, false, true, false);
  }

  /** All that a cache can see. Streams are numbered as they begin, and ends wait for a request. */
  private static List<Object> replayed(List<Span> spans, long untilMicros) {
    List<Object> seen = new ArrayList<>();
    Map<Integer, Integer> live = new HashMap<>();
    List<Integer> ended = new ArrayList<>();
    Trace.of(spans, new Trace.Options(1, 30))
        .replayUntil(
            untilMicros,
            batch -> {
              for (int i = 0, ending = 0; i <= batch.size(); i++) {
                for (;
                    ending < batch.endings.size() && batch.endings.getInt(ending) == i;
                    ending += 2) {
                  ended.add(live.remove(batch.endings.getInt(ending + 1)));
                }
                if (i < batch.size()) {
                  int stream =
                      batch.session(i) == Span.NO_CLIENT
                          ? -1
                          : live.computeIfAbsent(batch.stream(i), unused -> seen.size());
                  seen.add(
                      List.of(
                          ended.stream().filter(Objects::nonNull).toList(),
                          batch.timeMicros(i),
                          batch.block(i),
                          stream,
                          batch.session(i),
                          batch.continues(i),
                          batch.openings.contains(i)));
                  ended.clear();
                }
              }
            });
    return seen;
  }
}
