package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
import dev.playhead.trace.VideoFacts;
import java.util.Map;
import java.util.Objects;

/** How a video's requests map to blocks and positions. */
public final class VideoLayout {
  private static final int MOST_CHUNKS = 1 << 22;

  private final VideoFacts facts;
  private final Map<String, RenditionSegments> renditions;
  private final Shape shape;

  /**
   * What bears on all requests.
   *
   * @param chunkBytes the block in which byte ranges are cached
   * @param chunkSeconds its playing time, or NaN if the bitrate is only assumed
   */
  record Shape(
      double lengthSeconds,
      double bitrate,
      double segmentSeconds,
      boolean hasPictures,
      boolean hasRanges,
      long chunkBytes,
      double chunkSeconds,
      long fileBytes) {}

  VideoLayout(VideoFacts facts, Map<String, RenditionSegments> renditions, Shape shape) {
    this.facts = facts;
    this.renditions = renditions;
    this.shape = shape;
  }

  public VideoFacts facts() {
    return facts;
  }

  public boolean isSegmented(String rendition) {
    return renditions.containsKey(rendition);
  }

  /** The distinct segments that were requested. */
  public long segments() {
    return renditions.values().stream().mapToLong(RenditionSegments::count).sum();
  }

  public long segmentBytes() {
    return renditions.values().stream().mapToLong(RenditionSegments::totalBytes).sum();
  }

  /**
   * The time of the first event that means something else than under a layout from fewer events.
   */
  public long firstChangeMicros(VideoLayout earlier) {
    return !shape.equals(earlier.shape)
        ? Long.MIN_VALUE
        : earlier.renditions.entrySet().stream()
            .mapToLong(
                old ->
                    requireNonNull(renditions.get(old.getKey())).firstChangeMicros(old.getValue()))
            .min()
            .orElse(Long.MAX_VALUE);
  }

  double segmentSeconds() {
    return shape.segmentSeconds();
  }

  static String rendition(Event request) {
    return Objects.requireNonNullElse(request.rendition(), "default");
  }

  FetchedBlocks locate(Event request) {
    Long segment = request.segment();
    if (segment != null) {
      RenditionSegments rendition = requireNonNull(renditions.get(rendition(request)));
      int place = rendition.place(segment);
      long index = request.viewer().isEmpty() ? segment : rendition.index(place);
      return new FetchedBlocks(
          rendition(request),
          index,
          1,
          rendition.bytes(place),
          index * shape.segmentSeconds(),
          (index + 1) * shape.segmentSeconds(),
          shape.hasPictures() && Boolean.TRUE.equals(request.audio()),
          false);
    }
    if (!shape.hasRanges()) {
      return new FetchedBlocks(
          "file", 0, 1, shape.fileBytes(), Double.NaN, Double.NaN, false, true);
    }
    long chunkBytes = shape.chunkBytes();
    long start = Objects.requireNonNullElse(request.rangeStart(), 0L);
    long end = start + Math.max(1, Objects.requireNonNullElse(request.bytes(), 0L));
    int chunks = (int) Math.min(MOST_CHUNKS, (end - 1) / chunkBytes - start / chunkBytes + 1);
    return new FetchedBlocks(
        "range",
        start / chunkBytes,
        chunks,
        chunkBytes,
        start * shape.chunkSeconds() / chunkBytes,
        end * shape.chunkSeconds() / chunkBytes,
        false,
        false);
  }
}
