package dev.playhead.replay.requests;

import dev.playhead.api.InputException;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Units;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A first pass over the spans: which tracks and blocks they touch, and how many requests they make.
 */
final class TraceSurvey implements Consumer<Span> {
  /** Tracks are numbered as they first appear, so no number depends on what comes later. */
  final Object2IntLinkedOpenHashMap<Track> tracks = new Object2IntLinkedOpenHashMap<>();

  long requests;
  long blockRequests;
  long packedBytes;
  boolean hasOffsets;
  boolean hasPlays;

  private final List<TouchedBlocks> touched = new ArrayList<>();
  private final LongArrayList requestsByTrack = new LongArrayList();
  private long blocks;
  private long commonBytes = -1;
  private long lastStart = Long.MIN_VALUE;
  private Span.Kind lastKind = Span.Kind.PLAY;

  @Override
  public void accept(Span span) {
    if (span.timing().startMicros() < lastStart || span.blocks() < 1 || span.blockBytes() < 1) {
      throw new IllegalArgumentException("Spans must come in order of time and hold data: " + span);
    }
    if (span.kind() == Span.Kind.PIECE
        && (lastKind == Span.Kind.PLAY || span.timing().startMicros() != lastStart)) {
      throw new IllegalArgumentException("A piece must come right after its request: " + span);
    }
    Cancellation.check();
    lastKind = span.kind();
    lastStart = span.timing().startMicros();
    int track = tracks.computeIfAbsent(span.track(), (Track unused) -> touched.size());
    if (track == touched.size()) {
      touched.add(new TouchedBlocks());
      requestsByTrack.add(0);
    }
    blocks += touched.get(track).add(span.position(), span.blocks());
    if (blocks > BlockMap.MOST_BLOCKS) {
      throw new InputException(
          "One simulation takes at most "
              + Units.formatCount(BlockMap.MOST_BLOCKS)
              + " distinct blocks. Shard it with --partition video:N, or ingest with a larger"
              + " --block-seconds.");
    }
    commonBytes = commonBytes == -1 || commonBytes == span.blockBytes() ? span.blockBytes() : 0;
    hasOffsets |= span.offset() != Span.NO_OFFSET;
    hasPlays |= span.kind() == Span.Kind.PLAY;
    requests += span.requests();
    blockRequests += span.blocks();
    requestsByTrack.elements()[track] += span.blocks();
    packedBytes += PackedSpans.bytes(span);
  }

  BlockMap blockMap(Titles titles, double usualSeconds) {
    double seconds =
        IntStream.range(0, touched.size())
            .boxed()
            .max(Comparator.comparingLong(requestsByTrack::getLong))
            .map(busiest -> titles.blockSeconds[busiest])
            .orElse(usualSeconds);
    return new BlockMap(touched, titles, (int) blocks, seconds, Math.abs(commonBytes));
  }
}
