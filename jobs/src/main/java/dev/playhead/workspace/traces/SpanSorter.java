package dev.playhead.workspace.traces;

import dev.playhead.flat.PackedRows;
import dev.playhead.replay.requests.SpanColumns;
import dev.playhead.replay.requests.Track;
import dev.playhead.tasks.TaskLimits;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import scala.Tuple2;

/** Sorts a task's spans a chunk at a time, and bundles them for the shards of their caches. */
final class SpanSorter implements Consumer<SpanRow> {
  private static final int ROW_BITS = 16;
  private static final int CHUNK_ROWS = 1 << ROW_BITS;

  private final int chunkRows = TaskLimits.of(CHUNK_ROWS, 100);
  private final Sharding sharding;
  private final Consumer<Tuple2<long[], byte[]>> bundles;
  private final long[] cells = new long[SpanColumns.count(true)];
  private final PackedRows.Builder chunk;
  private final PackedRows.Builder bundle;

  // What the chunk's rows refer to by number.
  private final Numbers<Track> tracks = new Numbers<>();
  private final Numbers<String> caches = new Numbers<>();

  /** For each row of the chunk, its cache's number times the shards, plus its shard. */
  private final long[] order = new long[CHUNK_ROWS];

  /** Numbers values as they appear. */
  private static final class Numbers<T> {
    final List<T> values = new ArrayList<>();
    private final Object2IntOpenHashMap<T> numbers = new Object2IntOpenHashMap<>();

    int of(T value) {
      int number = numbers.getOrDefault(value, values.size());
      if (number == values.size()) {
        numbers.put(value, number);
        values.add(value);
      }
      return number;
    }

    void clear() {
      values.clear();
      numbers.clear();
    }
  }

  SpanSorter(Sharding sharding, boolean hasPlays, Consumer<Tuple2<long[], byte[]>> bundles) {
    this.sharding = sharding;
    this.bundles = bundles;
    chunk = new PackedRows.Builder(SpanColumns.count(hasPlays));
    bundle = new PackedRows.Builder(SpanColumns.count(hasPlays));
  }

  @Override
  public void accept(SpanRow row) {
    SpanColumns.write(row.span(), row.loggedHit(), cells);
    cells[SpanColumns.TIE] = row.tie();
    cells[SpanColumns.NEXT_TIE] = row.nextTie();
    cells[SpanColumns.TRACK] = tracks.of(row.span().track());
    order[chunk.add(cells)] =
        (long) caches.of(row.cache()) * sharding.shards() + sharding.of(row.span());
    if (chunk.size() == chunkRows) {
      flush();
    }
  }

  void flush() {
    int shift = sort();
    for (int from = 0, to = 0; from < chunk.size(); from = to) {
      long group = order[from] >>> shift;
      while (to < chunk.size()
          && order[to] >>> shift == group
          && to - from < SpanBundle.MOST_ROWS) {
        to++;
      }
      int shard = (int) (group % sharding.shards());
      send(
          new SpanBundle.Address(
              caches.values.get((int) (group / sharding.shards())), shard, shard),
          from,
          to);
    }
    chunk.clear();
    tracks.clear();
    caches.clear();
  }

  /**
   * Makes each row one long: its group, the leading bits of its time, and its number. Only rows
   * that those do not tell apart are compared. Returns how many bits lie below the group.
   */
  private int sort() {
    int rows = chunk.size();
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (int row = 0; row < rows; row++) {
      first = Math.min(first, chunk.get(row, SpanColumns.TIME));
      last = Math.max(last, chunk.get(row, SpanColumns.TIME));
    }
    int timeBits =
        Math.min(
            bits(last - first),
            Long.SIZE - 1 - ROW_BITS - bits((long) caches.values.size() * sharding.shards()));
    int dropped = bits(last - first) - timeBits;
    for (int row = 0; row < rows; row++) {
      order[row] =
          (order[row] << timeBits | (chunk.get(row, SpanColumns.TIME) - first) >>> dropped)
                  << ROW_BITS
              | row;
    }
    LongArrays.radixSort(order, 0, rows);
    for (int from = 0, to = 1; from < rows; from = to++) {
      while (to < rows && order[to] >>> ROW_BITS == order[from] >>> ROW_BITS) {
        to++;
      }
      if (to - from > 1) {
        LongArrays.mergeSort(order, from, to, this::compare);
      }
    }
    return timeBits + ROW_BITS;
  }

  private int compare(long left, long right) {
    int result = 0;
    for (int column = 0; result == 0 && column < SpanColumns.ORDER_COLUMNS; column++) {
      result = Long.compare(chunk.get(row(left), column), chunk.get(row(right), column));
    }
    return result;
  }

  private void send(SpanBundle.Address address, int from, int to) {
    Numbers<Track> named = new Numbers<>();
    bundle.clear();
    for (int i = from; i < to; i++) {
      int row = bundle.addFrom(chunk, row(order[i]));
      bundle.set(
          row,
          SpanColumns.TRACK,
          named.of(tracks.values.get((int) bundle.get(row, SpanColumns.TRACK))));
    }
    bundles.accept(SpanBundle.pack(address, named.values, bundle));
  }

  private static int row(long sorted) {
    return (int) sorted & (CHUNK_ROWS - 1);
  }

  private static int bits(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }
}
