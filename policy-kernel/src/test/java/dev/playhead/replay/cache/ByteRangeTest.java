package dev.playhead.replay.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.SegmentLogs;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ByteRangeTest {
  private static final Track FILE = SegmentLogs.picture("v", "r");
  private static final PolicySpec LRU = PolicySpec.parse("lru");

  private static Counts counts(Trace trace, long bytes) {
    return Simulation.run(trace, LRU, Capacity.ofBytes(bytes), Traces.WHOLE).counts();
  }

  @Test
  void aPartlyCachedRangeIsOneMissOfTheAbsentBytes() {
    Span longer = SegmentLogs.request(FILE, 2, true, 1, 1, 3, 10);
    Trace trace =
        Traces.of(
            List.of(
                SegmentLogs.request(FILE, 1, true, 0, 0, 3, 10),
                longer,
                SegmentLogs.piece(longer, 1, 4),
                SegmentLogs.request(FILE, 3, true, 2, 2, 2, 10)));
    assertThat(counts(trace, 100)).isEqualTo(new Counts(3, 2, 30 + 34 + 20, 30 + 14, 3, 1));
    assertThat(trace.requests()).isEqualTo(3);
    assertThat(trace.blockRequests()).isEqualTo(9);
  }

  /** The batch that ends with the request's first block has no range of its own. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aRequestThatBeginsAtTheEndOfABatchCountsOnce(int cachedPosition) {
    List<Span> spans = new ArrayList<>();
    for (int i = 1; i < Batch.CAPACITY; i++) {
      spans.add(SegmentLogs.request(FILE, 1, false, 0, cachedPosition, 1, 1));
    }
    spans.add(SegmentLogs.request(FILE, 2, true, 1, 1, 2, 1));
    long missedBytes = cachedPosition == 1 || cachedPosition == 2 ? 2 : 3;
    assertThat(counts(Traces.of(spans), 10))
        .isEqualTo(new Counts(Batch.CAPACITY, 2, Batch.CAPACITY + 1, missedBytes, 1, 0));
  }

  @Property(seed = "1", tries = 12)
  void everyCountEqualsAPlainCountOfWholeRequests(@ForAll long seed, @ForAll boolean unequal) {
    List<Span> spans = SegmentLogs.ranges(seed, unequal);
    Trace trace = Trace.of(spans, new Trace.Options(1, 40));
    Capacity size = Capacity.ofBlocks(120);
    Iterator<Boolean> hits = Traces.hits(trace, "lru", size).iterator();
    Iterator<Integer> blocks = Arrays.stream(Traces.blocks(trace)).iterator();
    Measures measures =
        new Measures(
            Micros.of(5), Micros.of(185), Long.MAX_VALUE, Micros.of(10), Set.of("v0", "v1"));
    Counts all = Counts.ZERO;
    Counts late = Counts.ZERO;
    Map<String, Counts> videos = new HashMap<>();
    for (int at = 0; at < spans.size(); ) {
      Span first = spans.get(at);
      long bytes = 0;
      long absent = 0;
      do {
        for (int i = 0; i < spans.get(at).blocks(); i++) {
          long blockBytes = trace.blocks().bytes(blocks.next());
          bytes += blockBytes;
          absent += hits.next() ? 0 : blockBytes;
        }
      } while (++at < spans.size() && spans.get(at).kind() == Span.Kind.PIECE);
      long misses = Long.signum(absent);
      long opens = first.opensSession() ? 1 : 0;
      Counts ofRequest = new Counts(1, misses, bytes, absent, opens, opens * (1 - misses));
      if (first.timing().startMicros() >= measures.fromMicros()) {
        all = all.plus(ofRequest);
        late = first.timing().startMicros() >= measures.splitMicros() ? late.plus(ofRequest) : late;
        videos.merge(first.video(), new Counts(1, misses, bytes, absent, 0, 0), Counts::plus);
      }
    }
    Outcome outcome = Simulation.run(trace, LRU, size, measures);
    assertThat(outcome.counts()).isEqualTo(all);
    assertThat(outcome.late()).isEqualTo(late);
    assertThat(outcome.videos()).isEqualTo(videos);
  }

  @Property(seed = "1", tries = 6)
  void theLruCurveEqualsTheSimulation(@ForAll long seed, @ForAll boolean unequal) {
    Trace trace = Traces.of(SegmentLogs.ranges(seed, unequal));
    LruCurve curve = new LruCurve(trace);
    trace.replay(curve::count);
    curve.finish();
    for (int step : new int[] {2, 10, 50, 150, 220, 3000, curve.steps()}) {
      assertThat(curve.misses(step)).isEqualTo(counts(trace, curve.sizeBytes(step)).misses());
    }
  }

  @Test
  void aPieceWithoutItsRequestIsRefused() {
    Span piece = SegmentLogs.piece(SegmentLogs.request(FILE, 1, true, 0, 0, 1, 1), 1, 1);
    assertThatThrownBy(() -> Traces.of(List.of(piece))).hasMessageContaining("after its request");
  }
}
