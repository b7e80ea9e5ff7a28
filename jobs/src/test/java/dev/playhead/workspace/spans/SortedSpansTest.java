package dev.playhead.workspace.spans;

import static dev.playhead.cli.Commands.CONTEXT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import dev.playhead.tasks.Producer;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TimeSteps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SortedSpansTest {
  private static final long ORIGIN = 1_700_000_000_000_000L;
  private static final TimeSteps STEPS = new TimeSteps(ORIGIN, 100, 50);
  private static final List<String> TEXTS = List.of("", "a", "vidéo 🎬", "x".repeat(300));

  @TempDir Path folder;

  private record Stored(Span span, @Nullable Boolean loggedHit) {}

  /** The first source is sorted in two chunks, and many spans start together. */
  @Test
  void eachCacheGetsItsSpansWholeAndInOrder() throws IOException {
    int[] lengths = {140_000, 0, 1, 9000};
    SortedSpans sorted = sort(lengths);

    List<SpanRow> expected =
        IntStream.range(0, lengths.length)
            .boxed()
            .flatMap(seed -> rows(seed, lengths[seed]))
            .sorted(
                Comparator.comparingLong(SpanRow::start)
                    .thenComparingLong(SpanRow::tie)
                    .thenComparingLong(SpanRow::nextTie)
                    .thenComparing(row -> row.span().kind() == Span.Kind.PIECE)
                    .thenComparingLong(
                        row ->
                            (row.span().kind() == Span.Kind.PIECE ? 1 : -1)
                                * row.span().position()))
            .toList();
    assertThat(sorted.caches()).hasSize(2);
    for (SortedSpans.CacheTrace cache : sorted.caches()) {
      List<Stored> own =
          expected.stream()
              .filter(row -> row.cache().equals(cache.name()))
              .map(row -> new Stored(row.span(), row.loggedHit()))
              .toList();
      assertThat(read(cache).equals(own)).isTrue();
      assertThat(cache.files()).hasSizeGreaterThan(1);
      assertThat(cache.spans()).isEqualTo(own.size());
      assertThat(cache.blockRequests())
          .isEqualTo(own.stream().mapToLong(stored -> stored.span().blocks()).sum());
    }
  }

  @Test
  void aFileThatWasCutShortIsRefused() throws IOException {
    SortedSpans.CacheTrace cache = sort(100).caches().get(0);
    Path file = folder.resolve(cache.files().get(0));
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length - 1));

    assertThatThrownBy(() -> read(cache))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining(file.toString());
  }

  private SortedSpans sort(int... lengths) throws IOException {
    List<Producer<SpanRow>> sources =
        IntStream.range(0, lengths.length)
            .<Producer<SpanRow>>mapToObj(seed -> out -> rows(seed, lengths[seed]).forEach(out))
            .toList();
    return SortedSpans.write(
        CONTEXT.begin("Sorting"), location(), sources, Arrays.stream(lengths).sum(), STEPS);
  }

  private List<Stored> read(SortedSpans.CacheTrace cache) {
    List<Stored> read = new ArrayList<>();
    cache.read(location(), (span, loggedHit) -> read.add(new Stored(span, loggedHit)));
    return read;
  }

  private Location location() {
    return Location.of(CONTEXT, folder.toString());
  }

  private static Stream<SpanRow> rows(int seed, int length) {
    Random random = new Random(seed);
    long[] ties = {Long.MIN_VALUE, 0, Long.MAX_VALUE};
    return Stream.generate(
            () ->
                new SpanRow(
                    random.nextInt(5) == 0 ? "edge é" : "",
                    span(random),
                    ties[random.nextInt(3)],
                    ties[random.nextInt(3)],
                    random.nextBoolean() ? null : Boolean.valueOf(random.nextBoolean())))
        .limit(length);
  }

  private static Span span(Random random) {
    long start = ORIGIN + random.nextInt(5000);
    return new Span(
        new Track(
            TEXTS.get(random.nextInt(4)),
            TEXTS.get(random.nextInt(4)),
            random.nextInt(2),
            List.of(Track.Role.values()).get(random.nextInt(3)),
            random.nextBoolean() ? Double.NaN : 6.006),
        List.of(Span.Kind.values()).get(random.nextInt(3)),
        random.nextInt(),
        random.nextBoolean(),
        random.nextLong(1L << 60),
        1 + random.nextInt(70),
        1 + random.nextLong(1L << 40),
        random.nextBoolean()
            ? Span.Timing.at(start)
            : new Span.Timing(
                start, random.nextInt(9), 1 + random.nextInt(9), start + 1 + random.nextInt(99)),
        random.nextBoolean() ? Span.NO_STOP : start - 5 + random.nextInt(1000),
        random.nextBoolean() ? Span.NO_OFFSET : random.nextLong(1L << 40));
  }
}
