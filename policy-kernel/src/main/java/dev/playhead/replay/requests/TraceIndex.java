package dev.playhead.replay.requests;

import dev.playhead.api.InputException;
import dev.playhead.flat.PackedRows;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Units;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The numbers that all slices of a trace share: of its tracks, blocks and streams. Tracks are
 * numbered as they first appear, so no number depends on what comes later.
 */
public final class TraceIndex {
  final Titles titles;
  private final List<Track> tracks;
  private final BlockMap blocks;

  /** By shard: the trace's number for each of its tracks, and for its first stream. */
  private final int[][] trackNumbers;

  private final int[] firstStreams;
  private long requests;
  private long blockRequests;
  private long lastMicros = Long.MIN_VALUE;

  /** One shard's use of one track. */
  private record Use(Shard shard, PackedRows rows, int track) {
    long get(int column) {
      return rows.get(track, column);
    }

    int compareTo(Use other) {
      int order = 0;
      for (int column = 0; order == 0 && column < SpanColumns.ORDER_COLUMNS; column++) {
        order = Long.compare(get(column), other.get(column));
      }
      return order;
    }
  }

  /** Takes a run of blocks of one size. */
  @FunctionalInterface
  private interface Extents {
    void accept(int track, long position, int blocks, long bytes, long offset);
  }

  /** {@code blockSeconds} is the playing time of a block, in tracks that do not have their own. */
  public TraceIndex(List<Shard> shards, double blockSeconds) {
    trackNumbers = new int[shards.stream().mapToInt(Shard::number).max().orElse(0) + 1][];
    firstStreams = new int[trackNumbers.length];
    List<Use> uses = new ArrayList<>();
    int streams = 0;
    for (Shard shard : shards) {
      PackedRows rows = new PackedRows(shard.uses(), 0);
      IntStream.range(0, rows.size()).forEach(track -> uses.add(new Use(shard, rows, track)));
      trackNumbers[shard.number()] = new int[rows.size()];
      firstStreams[shard.number()] = streams;
      streams += shard.streams();
    }
    uses.sort(Use::compareTo);
    Object2IntLinkedOpenHashMap<Track> numbers = new Object2IntLinkedOpenHashMap<>();
    long[] demand = new long[uses.size()];
    for (Use use : uses) {
      int number =
          numbers.computeIfAbsent(
              use.shard().tracks().get(use.track()), (Track unused) -> numbers.size());
      trackNumbers[use.shard().number()][use.track()] = number;
      demand[number] += use.get(Shard.BLOCK_REQUESTS);
      blockRequests += use.get(Shard.BLOCK_REQUESTS);
      requests += use.get(Shard.REQUESTS);
      lastMicros = Math.max(lastMicros, use.get(Shard.LAST_TIME));
    }
    tracks = List.copyOf(numbers.keySet());
    titles = new Titles(tracks, blockSeconds);
    double busiestSeconds =
        IntStream.range(0, tracks.size())
            .boxed()
            .max(Comparator.comparingLong(track -> demand[track]))
            .map(track -> titles.blockSeconds[track])
            .orElse(blockSeconds);
    blocks = numberBlocks(shards, busiestSeconds);
  }

  public List<Track> tracks() {
    return tracks;
  }

  public BlockMap blocks() {
    return blocks;
  }

  /** As results count them: each block of a play, and each logged request once. */
  public long requests() {
    return requests;
  }

  /** How many blocks are looked up. */
  public long blockRequests() {
    return blockRequests;
  }

  /** Roughly what it keeps on the heap. */
  public long memoryBytes() {
    return 240L * tracks.size() + blocks.memoryBytes();
  }

  long lastMicros() {
    return lastMicros;
  }

  int block(int shard, int track, long position) {
    return blocks.block(trackNumbers[shard][track], position);
  }

  int stream(int shard, int stream) {
    return firstStreams[shard] + stream;
  }

  private BlockMap numberBlocks(List<Shard> shards, double seconds) {
    List<TouchedBlocks> touched = Stream.generate(TouchedBlocks::new).limit(tracks.size()).toList();
    LongSummaryStatistics sizes = new LongSummaryStatistics();
    forEachExtent(
        shards,
        (track, position, count, bytes, offset) -> {
          touched.get(track).add(position, count);
          sizes.accept(bytes);
        });
    long count = touched.stream().mapToLong(TouchedBlocks::count).sum();
    if (count > BlockMap.MOST_BLOCKS) {
      throw new InputException(
          "One simulation takes at most "
              + Units.formatCount(BlockMap.MOST_BLOCKS)
              + " distinct blocks. Use --sample with --sample-by object, shard it with --partition"
              + " video:N, or ingest with a larger --block-seconds.");
    }
    long commonBytes = count == 0 ? 1 : sizes.getMin() == sizes.getMax() ? sizes.getMin() : 0;
    BlockMap map = new BlockMap(touched, titles, (int) count, seconds, commonBytes);
    forEachExtent(
        shards,
        (track, position, length, bytes, offset) -> {
          int block = map.block(track, position);
          map.measure(block, length, bytes);
          if (offset != Span.NO_OFFSET) {
            map.locate(block, offset);
          }
        });
    return map;
  }

  private void forEachExtent(List<Shard> shards, Extents consumer) {
    for (Shard shard : shards) {
      Cancellation.check();
      PackedRows rows = new PackedRows(shard.extents(), 0);
      for (int row = 0; row < rows.size(); row++) {
        consumer.accept(
            trackNumbers[shard.number()][rows.getInt(row, Shard.TRACK)],
            rows.get(row, Shard.POSITION),
            rows.getInt(row, Shard.BLOCKS),
            rows.get(row, Shard.BYTES),
            rows.get(row, Shard.OFFSET));
      }
    }
  }
}
