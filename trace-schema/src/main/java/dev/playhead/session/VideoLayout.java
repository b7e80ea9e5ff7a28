package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
import java.util.Map;
import java.util.Objects;

/**
 * How a video's requests map to blocks and positions.
 *
 * @param chunkBytes the block in which byte ranges are cached
 * @param chunkSeconds its playing time, or NaN if the bitrate is only assumed
 */
record VideoLayout(
    Map<String, RenditionSegments> renditions,
    double segmentSeconds,
    boolean hasPictures,
    boolean hasRanges,
    long chunkBytes,
    double chunkSeconds,
    long fileBytes) {
  private static final int MOST_CHUNKS = 1 << 22;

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
          index * segmentSeconds,
          (index + 1) * segmentSeconds,
          hasPictures && Boolean.TRUE.equals(request.audio()),
          false);
    }
    if (!hasRanges) {
      return new FetchedBlocks("file", 0, 1, fileBytes, Double.NaN, Double.NaN, false, true);
    }
    long start = Objects.requireNonNullElse(request.rangeStart(), 0L);
    long end = start + Math.max(1, Objects.requireNonNullElse(request.bytes(), 0L));
    int chunks = (int) Math.min(MOST_CHUNKS, (end - 1) / chunkBytes - start / chunkBytes + 1);
    return new FetchedBlocks(
        "range",
        start / chunkBytes,
        chunks,
        chunkBytes,
        start * chunkSeconds / chunkBytes,
        end * chunkSeconds / chunkBytes,
        false,
        false);
  }
}
