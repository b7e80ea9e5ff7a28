package dev.playhead.replay.requests;

import dev.playhead.flat.PackedRows;
import dev.playhead.policy.Lookahead;
import dev.playhead.trace.Micros;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A compiled trace: one cache's requests in order of time, ready to replay. Logged requests are
 * stored as the batches that a cache is served. Plays stay plays, and each replay expands them.
 * Threads may share one.
 *
 * <p>A {@link ShardCompiler} for each group of titles and a {@link SliceWriter} for each stretch of
 * time make it, and may run side by side.
 */
public final class Trace {
  private final TraceIndex index;
  private final List<Slice> slices;
  private final boolean hasPlays;
  private final Options options;
  private final BlockMap blocks;

  /** For each block of the index, the one that is requested in its place; null for itself. */
  private final int @Nullable [] standIns;

  private @Nullable NextUses nextUses;

  /**
   * How to read a trace.
   *
   * @param blockSeconds the playing time of a block, in tracks that do not have their own
   * @param timeoutSeconds a stream of plays that requests nothing for this long has ended
   * @param share of the log's objects, if the trace is a sample of them, and otherwise 1
   */
  public record Options(double blockSeconds, double timeoutSeconds, double share)
      implements Serializable {
    public Options(double blockSeconds, double timeoutSeconds) {
      this(blockSeconds, timeoutSeconds, 1);
    }
  }

  /** What a {@link SliceWriter} wrote, with a name for messages. */
  public record Slice(String name, ByteBuffer pages) {}

  /** A trace of a log, whose logged requests' titles and positions were only read from URLs. */
  public static Trace ofLog(
      TraceIndex index, List<Slice> slices, boolean hasPlays, Options options) {
    Trace trace = new Trace(index, slices, hasPlays, options);
    if (!hasPlays) {
      index.blocks().digestByTurns(trace::turns);
    }
    return trace;
  }

  /** Compiles spans on the caller's thread and heap. They are in order of their starts. */
  public static Trace of(List<Span> spans, Options options) {
    boolean hasPlays = spans.stream().anyMatch(span -> span.kind() == Span.Kind.PLAY);
    PackedRows.Builder passed = new PackedRows.Builder(SpanColumns.count(hasPlays));
    ShardCompiler shard = new ShardCompiler(0, hasPlays, passed::add);
    long[] row = new long[SpanColumns.count(true)];
    Span last = null;
    for (Span span : spans) {
      requireNext(last, span);
      SpanColumns.write(span, null, row);
      row[SpanColumns.NEXT_TIE]++;
      shard.add(row, span.track());
      last = span;
    }
    TraceIndex index = new TraceIndex(List.of(shard.finish()), options.blockSeconds());
    List<Slice> slices = new ArrayList<>();
    SliceWriter writer =
        new SliceWriter(
            index, hasPlays, page -> slices.add(new Slice("A trace", ByteBuffer.wrap(page))));
    for (int number = 0; number < passed.size(); number++) {
      for (int column = 0; column < SpanColumns.count(hasPlays); column++) {
        row[column] = passed.get(number, column);
      }
      writer.add(0, row);
    }
    writer.flush();
    return new Trace(index, slices, hasPlays, options);
  }

  private Trace(TraceIndex index, List<Slice> slices, boolean hasPlays, Options options) {
    this(index, slices, hasPlays, options, index.blocks(), null);
  }

  private Trace(
      TraceIndex index,
      List<Slice> slices,
      boolean hasPlays,
      Options options,
      BlockMap blocks,
      int @Nullable [] standIns) {
    this.blocks = blocks;
    this.standIns = standIns;
    this.index = index;
    this.slices = slices;
    this.hasPlays = hasPlays;
    this.options = options;
  }

  /** The same requests for blocks of another map, given for each of this trace's. */
  Trace renumbered(BlockMap map, int[] numbers) {
    int[] composed =
        standIns == null ? numbers : Arrays.stream(standIns).map(block -> numbers[block]).toArray();
    return new Trace(index, slices, hasPlays, options, map, composed);
  }

  public BlockMap blocks() {
    return blocks;
  }

  /** Whether each of its blocks is requested at least once. */
  public boolean usesAllBlocks() {
    return standIns == null;
  }

  public List<Track> tracks() {
    return index.tracks();
  }

  /** As results count them: each block of a play, and each logged request once. */
  public long requests() {
    return index.requests();
  }

  /** How many blocks are looked up. */
  public long blockRequests() {
    return index.blockRequests();
  }

  public boolean hasPlays() {
    return hasPlays;
  }

  /** See {@link Options#share}. */
  public double share() {
    return options.share();
  }

  /** Whether a stream may move from one rendition to another. */
  public boolean hasSwitches() {
    return index.titles.haveSwitches();
  }

  /** Hands over the requests in order of time, in batches that are reused. */
  public void replay(Consumer<Batch> consumer) {
    replayUntil(Long.MAX_VALUE, consumer);
  }

  /** Replays the requests made before the given time. */
  public void replayUntil(long untilMicros, Consumer<Batch> consumer) {
    int[] numbers = standIns;
    replayStored(
        untilMicros,
        numbers == null
            ? consumer
            : batch -> {
              for (int place = 0; place < batch.size; place++) {
                batch.blocks[place] = numbers[batch.blocks[place]];
              }
              consumer.accept(batch);
            });
  }

  private void replayStored(long untilMicros, Consumer<Batch> consumer) {
    if (hasPlays) {
      Expander expander =
          new Expander(index.blocks(), Micros.of(options.timeoutSeconds()), untilMicros, consumer);
      Page.readWhile(slices, page -> expand(page.rows(), expander));
      expander.finish();
      return;
    }
    Batch batch = new Batch();
    Page.readWhile(
        slices,
        page -> {
          batch.load(page, untilMicros);
          consumer.accept(batch);
          return batch.size == page.rows().size();
        });
  }

  /** Worked out for the first simulation that asks, and shared with the later ones. */
  public synchronized Lookahead lookahead() {
    if (nextUses == null) {
      nextUses = new NextUses(this);
    }
    return nextUses;
  }

  /** Returns whether the replay goes on. */
  private boolean expand(PackedRows spans, Expander expander) {
    for (int span = 0; span < spans.size() && !expander.isDone(); span++) {
      long start = spans.get(span, Page.TIME);
      int block = spans.getInt(span, Page.BLOCK);
      int count = spans.getInt(span, Page.BLOCKS);
      int flags = spans.getInt(span, Page.FLAGS);
      int session = spans.getInt(span, Page.SESSION);
      long key =
          LiveStreams.key(index.titles.firstOfRole[index.blocks().rendition(block)], session);
      boolean opens = (flags & SpanColumns.OPENS) != 0;
      if ((flags & SpanColumns.PLAY) != 0) {
        Span.Timing timing =
            new Span.Timing(
                start,
                spans.get(span, Page.LEAD),
                spans.get(span, Page.PACE),
                start + spans.get(span, Page.DURATION));
        expander.play(timing, key, opens, block, count, spans.get(span, Page.STOP));
      } else {
        expander.range(
            start,
            session == Span.NO_CLIENT ? key : LiveStreams.ofClient(key),
            opens,
            block,
            count,
            (flags & SpanColumns.PIECE) != 0);
      }
    }
    return !expander.isDone();
  }

  /** In which turn each block is first asked for, from 1. */
  private int[] turns() {
    int[] turns = new int[blocks().count()];
    int[] met = {0};
    replay(
        batch -> {
          for (int place = 0; place < batch.size; place++) {
            if (turns[batch.block(place)] == 0) {
              turns[batch.block(place)] = ++met[0];
            }
          }
        });
    return turns;
  }

  private static void requireNext(@Nullable Span last, Span span) {
    long start = span.timing().startMicros();
    if ((last != null && start < last.timing().startMicros())
        || span.blocks() < 1
        || span.blockBytes() < 1) {
      throw new IllegalArgumentException("Spans must come in order of time and hold data: " + span);
    }
    if (span.kind() == Span.Kind.PIECE
        && (last == null
            || last.kind() == Span.Kind.PLAY
            || start != last.timing().startMicros())) {
      throw new IllegalArgumentException("A piece must come right after its request: " + span);
    }
  }
}
