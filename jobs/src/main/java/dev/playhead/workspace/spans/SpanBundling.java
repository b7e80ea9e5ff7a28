package dev.playhead.workspace.spans;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.playhead.replay.requests.Span;
import dev.playhead.tasks.Bundling;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Digests;
import dev.playhead.workspace.TimeSteps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import scala.Tuple2;

/**
 * Sorts spans by cache and time. A bundle lies in one slice, and is about a fifth of the size that
 * the same rows have in a table's form.
 */
record SpanBundling(TimeSteps steps, int ranges) implements Bundling<SpanRow> {
  private static final int CHUNK_ROWS = 1 << 17;
  private static final int BUNDLE_ROWS = 1 << 11;

  /** One of a cache's ranges of time. */
  record Slice(String cache, int range) {}

  Slice slice(SpanRow row) {
    return new Slice(row.cache(), steps.range(row.start(), ranges));
  }

  @Override
  public void pack(
      Producer<SpanRow> rows,
      LongToIntFunction partitionOf,
      Consumer<Tuple2<long[], byte[]>> bundles)
      throws IOException {
    Map<Slice, List<SpanRow>> chunk = new HashMap<>();
    int[] count = {0};
    rows.produce(
        row -> {
          chunk.computeIfAbsent(slice(row), unused -> new ArrayList<>()).add(row);
          if (++count[0] % CHUNK_ROWS == 0) {
            flush(chunk, bundles);
          }
        });
    flush(chunk, bundles);
  }

  @Override
  public Function<Tuple2<long[], byte[]>, Bundle<SpanRow>> opener() {
    return bundle -> {
      Input in = new Input(bundle._2());
      String cache = in.readString();
      SpanReader spans = new SpanReader(in);
      return key -> {
        Span span = spans.next();
        if (span == null) {
          return null;
        }
        long tie = key[2] + in.readLong(false);
        long nextTie = key[3] + in.readLong(false);
        SpanRow row = new SpanRow(cache, span, tie, nextTie, spans.loggedHit());
        order(row, key);
        return row;
      };
    };
  }

  private static void flush(
      Map<Slice, List<SpanRow>> chunk, Consumer<Tuple2<long[], byte[]>> bundles) {
    Output out = new Output(1 << 16, -1);
    chunk.forEach(
        (slice, rows) -> {
          rows.sort(SpanBundling::compare);
          for (int from = 0; from < rows.size(); from += BUNDLE_ROWS) {
            long[] key = {(Digests.of(slice.cache()) >> 1) + slice.range(), 0, 0, 0, 0};
            order(rows.get(from), key);
            out.clear();
            write(rows.subList(from, Math.min(rows.size(), from + BUNDLE_ROWS)), out);
            bundles.accept(new Tuple2<>(key, out.toBytes()));
          }
        });
    chunk.clear();
  }

  /** Ties are written as steps from those before, and the first row's are in the bundle's key. */
  private static void write(List<SpanRow> rows, Output out) {
    SpanRow last = rows.get(0);
    out.writeString(last.cache());
    SpanWriter spans = new SpanWriter(out);
    for (SpanRow row : rows) {
      spans.write(row.span(), row.loggedHit());
      out.writeLong(row.tie() - last.tie(), false);
      out.writeLong(row.nextTie() - last.nextTie(), false);
      last = row;
    }
    spans.end();
  }

  /** Fills in the part of the key that orders the rows of a slice, as {@link #compare} does. */
  private static void order(SpanRow row, long[] key) {
    key[1] = row.start();
    key[2] = row.tie();
    key[3] = row.nextTie();
    key[4] = row.lastTie();
  }

  private static int compare(SpanRow left, SpanRow right) {
    int order = Long.compare(left.start(), right.start());
    order = order != 0 ? order : Long.compare(left.tie(), right.tie());
    order = order != 0 ? order : Long.compare(left.nextTie(), right.nextTie());
    return order != 0 ? order : Long.compare(left.lastTie(), right.lastTie());
  }
}
