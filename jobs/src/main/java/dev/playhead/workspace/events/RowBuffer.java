package dev.playhead.workspace.events;

import dev.playhead.table.RowStream;
import dev.playhead.table.Table;
import dev.playhead.tasks.TaskLimits;
import it.unimi.dsi.fastutil.io.BinIO;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds one shard's rows for later passes, as columns of primitives. Each row is a few numbers, and
 * the place of a recent <em>first</em> row that has all its other cells. Beyond a bound they go to
 * temporary files.
 */
final class RowBuffer<T extends Record> implements Closeable {
  /**
   * A task holds a shard's events and requests. A pair of first rows takes about 500 bytes, and
   * twice as many other pairs 130 each. They get a fifth of its heap.
   */
  private static final int MOST_FIRSTS =
      (int)
          Math.max(
              50_000,
              Math.min(
                  1 << 20,
                  Runtime.getRuntime().maxMemory()
                      / Runtime.getRuntime().availableProcessors()
                      / 4000));

  /** A player goes back and forth between a few renditions. */
  private static final int RECENT_FIRSTS = 6;

  private final Table<T> table;
  private final int width;
  private final int mostFirsts;
  private final BiPredicate<T, T> alike;
  private final List<Spill> spills = new ArrayList<>();
  private final List<T> firsts = new ArrayList<>();
  private long[] cells = LongArrays.EMPTY_ARRAY;
  private int length;
  private long size;

  /** Takes rows. */
  @FunctionalInterface
  interface Sink<T> {
    /** Takes the numbers of each row that has the other cells of this one. */
    Consumer<long[]> like(T first);
  }

  private record Spill(FileChannel file, int length) {}

  /** {@code alike} tells whether two rows differ at most in those {@code numbers}. */
  RowBuffer(Table<T> table, int numbers, BiPredicate<T, T> alike) {
    this(table, numbers, alike, TaskLimits.of(MOST_FIRSTS, 40));
  }

  RowBuffer(Table<T> table, int numbers, BiPredicate<T, T> alike, int mostFirsts) {
    this.mostFirsts = mostFirsts;
    this.table = table;
    width = 1 + numbers;
    this.alike = alike;
  }

  void add(T like, long[] numbers) {
    if (firsts.size() == mostFirsts || length >= 2 * mostFirsts * width) {
      Uncheck.run(this::spill);
    }
    cells = LongArrays.grow(cells, length + width);
    cells[length] = place(like);
    System.arraycopy(numbers, 0, cells, length + 1, width - 1);
    length += width;
    size++;
  }

  long size() {
    return size;
  }

  /** Gives each row, counted from 0, to its sink. One without a sink is passed over. */
  void replay(LongFunction<@Nullable Sink<T>> sinks) throws IOException {
    long row = 0;
    for (Spill spill : spills) {
      InputStream in =
          new BufferedInputStream(
              CloseShieldInputStream.wrap(Channels.newInputStream(spill.file.position(0))));
      long[] spilled = new long[spill.length];
      BinIO.loadLongs(new DataInputStream(in), spilled);
      List<T> firstRows = new ArrayList<>();
      RowStream.read(table, in, firstRows::add);
      row = replay(firstRows, spilled, spill.length, row, sinks);
    }
    replay(firsts, cells, length, row, sinks);
  }

  /** Empties it for the next shard. */
  @Override
  public void close() throws IOException {
    firsts.clear();
    length = 0;
    size = 0;
    while (!spills.isEmpty()) {
      spills.remove(spills.size() - 1).file.close();
    }
  }

  private int place(T like) {
    int next = firsts.size();
    for (int place = next - 1; place >= Math.max(0, next - RECENT_FIRSTS); place--) {
      if (alike.test(firsts.get(place), like)) {
        return place;
      }
    }
    firsts.add(like);
    return next;
  }

  /** What takes the rows like one first row, for as long as they go to one sink. */
  private record Route(int place, Sink<?> sink, Consumer<long[]> rows) {}

  @SuppressWarnings("ReferenceEquality") // Sinks are no values.
  private long replay(
      List<T> firstRows, long[] rows, int end, long row, LongFunction<@Nullable Sink<T>> sinks) {
    @Nullable Route[] routes = new Route[RECENT_FIRSTS];
    long[] numbers = new long[width - 1];
    for (int at = 0; at < end; at += width) {
      Sink<T> sink = sinks.apply(row++);
      int place = (int) rows[at];
      Route route = routes[place % RECENT_FIRSTS];
      if (sink != null) {
        if (route == null || route.place != place || route.sink != sink) {
          route = new Route(place, sink, sink.like(firstRows.get(place)));
          routes[place % RECENT_FIRSTS] = route;
        }
        System.arraycopy(rows, at + 1, numbers, 0, numbers.length);
        route.rows.accept(numbers);
      }
    }
    return row;
  }

  private void spill() throws IOException {
    FileChannel file =
        FileChannel.open(
            Files.createTempFile("playhead", "." + table.name()),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    spills.add(new Spill(file, length));
    DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(CloseShieldOutputStream.wrap(Channels.newOutputStream(file))));
    BinIO.storeLongs(cells, 0, length, out);
    try (RowStream<T> rows = new RowStream<>(table, out)) {
      firsts.forEach(rows);
    }
    firsts.clear();
    length = 0;
  }
}
