package dev.playhead.workspace.traces;

import static dev.playhead.cli.Commands.CONTEXT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Track;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TimeSteps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many tasks, shards and slices must give the trace that one thread compiles. */
class TraceCompilerTest {
  private static final long ORIGIN = 1_700_000_000_000_000L;
  private static final TimeSteps STEPS = new TimeSteps(ORIGIN, 20_000_000, 50);
  private static final Trace.Options OPTIONS = new Trace.Options(1, 30);
  private static final List<String> VIDEOS = List.of("large", "", "vidéo 🎬", "x".repeat(300));

  /** The first is sorted in two chunks. */
  private static final int[] LENGTHS = {70_000, 0, 1, 3000};

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("long")
  void eachCacheGetsWhatOneThreadCompiles(boolean plays) throws IOException {
    List<SpanRow> sorted =
        IntStream.range(0, LENGTHS.length)
            .boxed()
            .flatMap(seed -> rows(seed, LENGTHS[seed], plays))
            .sorted(
                Comparator.<SpanRow>comparingLong(row -> row.span().timing().startMicros())
                    .thenComparingLong(SpanRow::tie)
                    .thenComparingLong(SpanRow::nextTie))
            .toList();
    List<TraceFiles> traces = compile(plays, LENGTHS).traces();
    assertThat(traces).hasSize(2);
    for (TraceFiles files : traces) {
      List<SpanRow> rows =
          sorted.stream().filter(row -> row.cache().equals(files.cache.name())).toList();
      Trace expected = Trace.of(rows.stream().map(SpanRow::span).toList(), OPTIONS);
      Trace found = files.trace();
      assertThat(files.cache.slices()).hasSizeGreaterThan(1);
      assertThat(found.tracks()).isEqualTo(expected.tracks());
      assertThat(files.cache.requests()).isEqualTo(expected.requests());
      assertThat(Arrays.mismatch(seen(found), seen(expected))).isEqualTo(-1);
      for (String policy : plays ? List.<String>of() : List.of("lef", "abm", "forecast")) {
        assertThat(misses(found, policy)).as(policy).isEqualTo(misses(expected, policy));
      }
      if (!plays) {
        assertThat(
                Arrays.mismatch(statuses(found), rows.stream().map(SpanRow::loggedHit).toArray()))
            .isEqualTo(-1);
      }
    }
  }

  @Test
  void aDamagedSliceIsRefused() throws IOException {
    TraceFiles files = compile(false, 100).traces().get(0);
    Path file = folder.resolve(files.cache.slices().get(0).name());
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length - 1));
    assertThatThrownBy(files::trace).hasMessage(file + " was cut short");
    whole[whole.length / 2] ^= 1;
    Files.write(file, whole);
    assertThatThrownBy(() -> files.trace().replay(batch -> {}))
        .hasMessageContaining(file + " is damaged");
  }

  private CompiledTraces compile(boolean plays, int... lengths) {
    List<Producer<SpanRow>> sources =
        IntStream.range(0, lengths.length)
            .<Producer<SpanRow>>mapToObj(
                seed -> out -> rows(seed, lengths[seed], plays).forEach(out))
            .toList();
    CatalogueEntry large =
        new CatalogueEntry("large", null, Double.NaN, Double.NaN, Double.NaN, 50_000, 1, 1, null);
    return CompiledTraces.compile(
        CONTEXT.begin("Compiling"),
        Location.of(CONTEXT, folder.toString()),
        new Spans(sources, plays, 200_000, 1, List.of(large)),
        OPTIONS,
        STEPS);
  }

  /** All that a cache can see. Streams are numbered as they begin, and ends wait for a request. */
  private static long[] seen(Trace trace) {
    LongStream.Builder seen = LongStream.builder();
    Map<Integer, Long> live = new HashMap<>();
    List<Long> ended = new ArrayList<>();
    AtomicLong streams = new AtomicLong();
    trace.replay(
        batch -> {
          for (int i = 0, ending = 0; i <= batch.size(); i++) {
            for (;
                ending < batch.endings().size() && batch.endings().getInt(ending) == i;
                ending += 2) {
              ended.add(live.remove(batch.endings().getInt(ending + 1)));
            }
            if (i < batch.size()) {
              ended.forEach(seen::add);
              ended.clear();
              int block = batch.block(i);
              seen.add(batch.timeMicros(i))
                  .add(block)
                  .add(trace.blocks().bytes(block))
                  .add(trace.blocks().position(block))
                  .add(batch.session(i))
                  .add(live.computeIfAbsent(batch.stream(i), unused -> streams.incrementAndGet()))
                  .add(batch.continues(i) ? 1 : 0)
                  .add(batch.openings().contains(i) ? 1 : 0);
            }
          }
        });
    return seen.build().toArray();
  }

  private static Object[] statuses(Trace trace) {
    List<Boolean> statuses = new ArrayList<>();
    trace.replay(
        batch ->
            IntStream.range(0, batch.size())
                .filter(i -> !batch.continues(i))
                .forEach(i -> statuses.add(batch.loggedHit(i))));
    return statuses.toArray();
  }

  private static long misses(Trace trace, String policy) {
    return Simulation.run(
            trace,
            PolicySpec.parse(policy),
            Capacity.ofBlocks(200),
            Measures.whole(Micros.of(10), Set.of()))
        .counts()
        .misses();
  }

  /** Many start together, one client is a crowd, and others fall silent. */
  private static Stream<SpanRow> rows(int seed, int length, boolean plays) {
    Random random = new Random(seed);
    return IntStream.range(0, length)
        .mapToObj(
            line -> {
              long start = ORIGIN + 500_000L * random.nextInt(2000);
              boolean isPlay = plays && random.nextBoolean();
              Track track =
                  new Track(
                      VIDEOS.get(Math.max(0, random.nextInt(8) - 4)),
                      random.nextBoolean() ? "high" : "low",
                      0,
                      Track.Role.MAIN,
                      6.006);
              Span span =
                  new Span(
                      track,
                      isPlay ? Span.Kind.PLAY : Span.Kind.REQUEST,
                      random.nextInt(4) == 0 ? 0 : random.nextInt(500),
                      random.nextInt(20) == 0,
                      random.nextInt(300),
                      1 + random.nextInt(5) / 3,
                      1 + random.nextInt(1000),
                      isPlay
                          ? new Span.Timing(start, 400_000, 1_000_000, start + 3_000_000)
                          : Span.Timing.at(start),
                      isPlay && random.nextBoolean() ? start + 4_000_000 : Span.NO_STOP);
              return new SpanRow(
                  random.nextInt(5) == 0 ? "edge é" : "",
                  span,
                  seed,
                  length - line,
                  random.nextBoolean() ? null : Boolean.valueOf(random.nextBoolean()));
            });
  }
}
