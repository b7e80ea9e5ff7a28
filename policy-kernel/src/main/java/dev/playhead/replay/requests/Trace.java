package dev.playhead.replay.requests;

import dev.playhead.api.InputException;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import java.io.Serializable;
import java.nio.IntBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Spans made ready to replay. Logged requests are kept as batches: in memory if they fit the
 * budget, and else in a temporary file. Plays are expanded anew in each replay, from memory if they
 * fit and from their source if not. Threads may share one.
 */
public final class Trace {
  private final SpanSource source;
  private final Options options;
  private final Object2IntMap<Track> numbers;
  private final List<Track> tracks;
  private final Titles titles;
  private final BlockMap blocks;
  private final long requests;
  private final long blockRequests;
  private final @Nullable PackedSpans packed;
  private final @Nullable Recording recording;
  private final long packedBytes;
  private final boolean namesAreRead;

  /**
   * How to read a trace.
   *
   * @param blockSeconds the playing time of a block, in tracks that do not have their own
   * @param timeoutSeconds a stream of plays that requests nothing for this long has ended
   * @param memoryBytes the most that the spans may take up in memory
   */
  public record Options(double blockSeconds, double timeoutSeconds, long memoryBytes)
      implements Serializable {}

  public Trace(SpanSource source, Options options) {
    this(source, options, false);
  }

  /**
   * With {@code namesAreRead}, logged requests' titles and positions are only read from their URLs.
   * Blocks are then known to sketches by their turns.
   */
  public Trace(SpanSource source, Options options, boolean namesAreRead) {
    this.namesAreRead = namesAreRead;
    this.source = source;
    this.options = options;
    TraceSurvey survey = new TraceSurvey();
    source.forEach(survey);
    numbers = survey.tracks;
    tracks = List.copyOf(survey.tracks.keySet());
    titles = new Titles(tracks, options.blockSeconds());
    blocks = survey.blockMap(titles, options.blockSeconds());
    blockRequests = survey.blockRequests;
    requests = survey.requests;
    long bytes = survey.hasPlays ? survey.packedBytes : Recording.REQUEST_BYTES * blockRequests;
    boolean fits = bytes <= options.memoryBytes();
    recording = survey.hasPlays ? null : new Recording(fits);
    packed = survey.hasPlays && fits ? new PackedSpans() : null;
    packedBytes = fits ? bytes : 0;
    if (recording != null) {
      Expander expander = expander(Long.MAX_VALUE, recording);
      source.forEach(span -> expand(span, expander, load(span)));
      expander.finish();
    } else if (packed != null || blocks.commonBytes() == 0 || survey.hasOffsets) {
      source.forEach(this::load);
    }
  }

  public BlockMap blocks() {
    return blocks;
  }

  public List<Track> tracks() {
    return tracks;
  }

  /** As results count them: each block of a play, and each logged request once. */
  public long requests() {
    return requests;
  }

  /** How many blocks are looked up. */
  public long blockRequests() {
    return blockRequests;
  }

  /** Whether a stream may move from one rendition to another. */
  public boolean hasSwitches() {
    return titles.haveSwitches();
  }

  /** Roughly what the trace keeps in memory. */
  public long memoryBytes() {
    return packedBytes
        + 240L * tracks.size()
        + ((blocks.commonBytes() == 0 ? 8L : 1L)
                + (blocks.hasOffsets() ? 8 : 0)
                + (recording != null ? 4 : 0))
            * blocks.count();
  }

  /** Hands over the requests in order of time, in batches that are reused. */
  public void replay(Consumer<Batch> consumer) {
    replayUntil(Long.MAX_VALUE, consumer);
  }

  /** Replays the requests made before the given time. */
  public void replayUntil(long untilMicros, Consumer<Batch> consumer) {
    if (recording != null) {
      recording.replay(untilMicros, consumer);
      return;
    }
    Expander expander = expander(untilMicros, consumer);
    if (packed != null) {
      packed.replay(expander);
    } else {
      source.forEach(
          span ->
              expand(span, expander, blocks.block(numbers.getInt(span.track()), span.position())));
    }
    expander.finish();
  }

  /** The block of every request, in order. */
  public int[] allRequests() {
    if (blockRequests > Integer.MAX_VALUE - 16) {
      throw new InputException(
          "This needs all "
              + Units.formatCount(blockRequests)
              + " requests in one array, which holds 2^31 at most. Use --sample or --partition.");
    }
    IntBuffer all = IntBuffer.allocate((int) blockRequests);
    replay(batch -> all.put(batch.blocks, 0, batch.size));
    return all.array();
  }

  private Expander expander(long untilMicros, Consumer<Batch> consumer) {
    return new Expander(blocks, Micros.of(options.timeoutSeconds()), untilMicros, consumer);
  }

  private void expand(Span span, Expander expander, int block) {
    long session = sessionKey(blocks.video(block), span);
    if (span.kind() == Span.Kind.PLAY) {
      expander.play(
          span.timing(), session, span.opensSession(), block, span.blocks(), span.stopMicros());
    } else {
      expander.range(
          span.timing().startMicros(),
          session,
          span.opensSession(),
          block,
          span.blocks(),
          span.kind() == Span.Kind.PIECE);
    }
  }

  private long sessionKey(int video, Span span) {
    long key = LiveStreams.key(titles.firstOfRole[video], span.session());
    return span.kind() == Span.Kind.PLAY || span.session() == Span.NO_CLIENT
        ? key
        : LiveStreams.ofClient(key);
  }

  /** Returns its first block. */
  private int load(Span span) {
    int video = numbers.getInt(span.track());
    int block = blocks.block(video, span.position());
    blocks.measure(block, span.blocks(), span.blockBytes());
    if (namesAreRead && recording != null) {
      blocks.meet(block, span.blocks());
    }
    if (span.offset() != Span.NO_OFFSET) {
      blocks.locate(block, span.blocks(), span.offset(), span.blockBytes());
    }
    if (packed != null) {
      packed.add(span, sessionKey(video, span), block);
    }
    return block;
  }
}
